package io.ratestream.actuarial.plan;

import java.util.List;
import java.util.Map;

/** An untyped YAML value. One under a key carries the key's line. */
sealed interface Yaml {
    int line();

    record Scalar(int line, String text) implements Yaml {}

    record Sequence(int line, List<Yaml> items) implements Yaml {}

    record Mapping(int line, Map<String, Yaml> entries) implements Yaml {}
}

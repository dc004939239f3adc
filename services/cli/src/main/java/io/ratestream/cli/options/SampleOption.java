package io.ratestream.cli.options;

import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.server.topics.TopicSample;
import java.util.Map;
import picocli.CommandLine.Option;

/** A mixin that says how much of a topic to sample. */
public final class SampleOption {
    @Option(
            names = "--records",
            paramLabel = "N",
            description = "The most records to read from each topic, from its start. Default: 20000.")
    private int most = 20_000;

    public TopicSample of(Map<String, Object> kafka) {
        if (most < 1) {
            throw new BadInputException("--records must be at least 1");
        }
        return new TopicSample(kafka, most);
    }
}

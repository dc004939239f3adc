package io.ratestream.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Today's schemas must read what every release wrote, and be read by it. The folder {@code src/test/released} has a
 * copy of each release's schemas: add a folder for a new release, and never edit an old one.
 */
class SchemaEvolutionTest {
    private static final Path MODULE = Path.of(System.getProperty("ratestream.root"), "schemas");
    private static final Path CURRENT = MODULE.resolve("src/main/avro");

    static List<Path> released() throws IOException {
        return schemasUnder(MODULE.resolve("src/test/released"));
    }

    static List<Path> current() throws IOException {
        return schemasUnder(CURRENT);
    }

    @ParameterizedTest
    @MethodSource("released")
    void isCompatibleBothWaysWithEveryRelease(Path released) throws IOException {
        assertThat(faults(parse(released), parse(CURRENT.resolve(released.getFileName()))))
                .isEmpty();
    }

    @ParameterizedTest
    @MethodSource("current")
    void everySchemaHasAReleasedCopy(Path current) throws IOException {
        assertThat(released()).extracting(Path::getFileName).contains(current.getFileName());
    }

    @ParameterizedTest
    @MethodSource("current")
    void everyRecordAndFieldIsDocumented(Path current) throws IOException {
        assertThat(undocumented(parse(current))).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "{'name':'n','type':'long'}",
                "{'name':'n','type':'int'},{'name':'added','type':'int'}",
                "{'name':'n','type':['null','int'],'default':null}"
            })
    void theCheckCatchesAChangeThatBreaksEitherWay(String fields) {
        assertThat(faults(Samples.record("R", "{'name':'n','type':'int'}"), Samples.record("R", fields)))
                .isNotEmpty();
    }

    @Test
    void theCheckAllowsANewFieldWithADefault() {
        assertThat(faults(Samples.record("R", ""), Samples.record("R", "{'name':'n','type':'int','default':0}")))
                .isEmpty();
    }

    private static List<String> faults(Schema old, Schema now) {
        return Stream.of(
                        SchemaCompatibility.checkReaderWriterCompatibility(now, old),
                        SchemaCompatibility.checkReaderWriterCompatibility(old, now))
                .flatMap(pair -> pair.getResult().getIncompatibilities().stream())
                .map(fault -> fault.getType() + " at " + fault.getLocation() + ": " + fault.getMessage())
                .toList();
    }

    private static List<String> undocumented(Schema schema) {
        List<String> names = new ArrayList<>();
        switch (schema.getType()) {
            case RECORD -> {
                if (schema.getDoc() == null) {
                    names.add(schema.getName());
                }
                for (Schema.Field field : schema.getFields()) {
                    if (field.doc() == null) {
                        names.add(schema.getName() + "." + field.name());
                    }
                    names.addAll(undocumented(field.schema()));
                }
            }
            case UNION -> schema.getTypes().forEach(branch -> names.addAll(undocumented(branch)));
            case ARRAY -> names.addAll(undocumented(schema.getElementType()));
            case MAP -> names.addAll(undocumented(schema.getValueType()));
            default -> {}
        }
        return names;
    }

    private static Schema parse(Path file) throws IOException {
        return Schemas.parse(Files.readString(file));
    }

    private static List<Path> schemasUnder(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(file -> file.toString().endsWith(".avsc"))
                    .sorted()
                    .toList();
        }
    }
}

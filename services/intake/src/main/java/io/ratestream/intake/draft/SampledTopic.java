package io.ratestream.intake.draft;

import io.ratestream.intake.mapping.sources.SourceSample;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A topic's sample, and the private file that holds it as a table until the process ends. */
public record SampledTopic(SourceSample sample, Path file) {
    public static SampledTopic of(String topic, SourceSample sample) {
        try {
            Path folder = Files.createTempDirectory("ratestream-");
            Path file = folder.resolve(topic.replace('.', '-'));
            folder.toFile().deleteOnExit();
            file.toFile().deleteOnExit();
            sample.write(file);
            return new SampledTopic(sample, file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

package io.ratestream.server.topics;

import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.actuarial.messages.Spelling;
import io.ratestream.client.TopicReader;
import io.ratestream.intake.draft.SampledTopic;
import io.ratestream.intake.mapping.sources.SourceRecord;
import io.ratestream.intake.mapping.sources.SourceSample;
import io.ratestream.schemas.SchemaRegistry;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Reads the first records of a topic, so many at most, outside any consumer group. */
public record TopicSample(Map<String, Object> kafka, int most) {
    /**
     * Hands over the records, an equal share from each partition.
     *
     * @throws BadInputException if the topic does not exist
     */
    public void read(String topic, Consumer<SourceRecord> sink) {

        try (TopicReader reader = TopicReader.open(kafka, topic)) {
            if (!reader.exists()) {
                throw new BadInputException("the topic " + Spelling.quote(topic) + " does not exist");
            }
            List<TopicReader.Span> spans = reader.spans().stream()
                    .filter(span -> span.end() > span.start())
                    .toList();
            for (TopicReader.Span span : spans) {
                int[] left = {Math.max(1, most / spans.size())};
                reader.read(span, record -> {
                    sink.accept(SourceRecord.of(record));
                    return --left[0] > 0;
                });
            }
        }
    }

    /** The sample as a table. */
    public SampledTopic table(String topic) {
        List<SourceRecord> records = new ArrayList<>();
        read(topic, records::add);
        return SampledTopic.of(topic, new SourceSample(topic, records, SchemaRegistry.of(kafka)));
    }
}

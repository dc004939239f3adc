package io.ratestream.processor.sources;

import io.ratestream.actuarial.event.ClaimEvent;
import io.ratestream.actuarial.event.ClaimStatus;
import io.ratestream.actuarial.event.Event;
import io.ratestream.actuarial.event.InvalidEvent;
import io.ratestream.actuarial.messages.Text;
import io.ratestream.intake.mapping.sources.Change;
import io.ratestream.intake.mapping.sources.SourceRecord;
import io.ratestream.intake.mapping.sources.Translator;
import io.ratestream.processor.stage.Origin;
import io.ratestream.processor.stage.SourceRejection;
import io.ratestream.schemas.BadRecordException;
import io.ratestream.schemas.Topics;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Maps each record, and sends on its events, or its change for the key ledger, or its rejection. It keeps nothing. */
final class MappingProcessor extends ContextualProcessor<byte[], byte[], Route, byte[]> {
    private static final Logger LOG = LoggerFactory.getLogger(MappingProcessor.class);
    private static final Pattern ORIGIN = Pattern.compile("(\\d{1,9})/(\\d{1,18})/(\\d{1,18})");
    private static final int RECORDS_BEFORE_DOUBT = 1_000;
    private static final Event NO_CLAIM =
            new ClaimEvent("", 0, "", null, null, null, null, null, ClaimStatus.VOID, List.of(), null, null, 1);

    private final String topic;
    private final Translator translator;
    private final EventCodec codec;
    private final SourceMeters meters;
    private long mapped;
    private long nextReview = 1;
    private int warningsTold;

    MappingProcessor(String topic, Translator translator, EventCodec codec, SourceMeters meters) {
        this.topic = topic;
        this.translator = translator;
        this.codec = codec;
        this.meters = meters;
    }

    @Override
    public void process(Record<byte[], byte[]> input) {
        RecordMetadata place = context().recordMetadata().orElseThrow();
        boolean resent = !place.topic().equals(topic);
        Header first = resent ? input.headers().lastHeader(Topics.ORIGIN_HEADER) : null;
        Matcher origin = first == null || first.value() == null
                ? null
                : ORIGIN.matcher(new String(first.value(), StandardCharsets.UTF_8));
        SourceRecord record = origin != null && origin.matches()
                ? new SourceRecord(
                        topic,
                        Integer.parseInt(origin.group(1)),
                        Long.parseLong(origin.group(2)),
                        Long.parseLong(origin.group(3)),
                        input.key(),
                        input.value(),
                        input.headers())
                : new SourceRecord(
                        topic,
                        place.partition(),
                        place.offset(),
                        input.timestamp(),
                        input.key(),
                        input.value(),
                        input.headers());
        outputs(record, resent).forEach(context()::forward);
    }

    /** All or none of a record's events are sent, so they are encoded before any is. */
    private List<Record<Route, byte[]>> outputs(SourceRecord record, boolean resent) {
        long now = context().currentSystemTimeMs();
        try {
            Change change = translator.translate(record, resent);
            if (change == null) {
                meters.ignored.increment();
                return List.of();
            }
            List<Record<Route, byte[]>> outputs = new ArrayList<>(1);
            if (change.key() != null) {
                outputs.add(new Route(Route.Target.KEY_LEDGER, change.key().getBytes(StandardCharsets.UTF_8))
                        .with(codec.encode(change), now));
            } else {
                change.statements()
                        .forEach(statement ->
                                outputs.add(Route.of(statement.event()).with(codec.encode(statement.event()), now)));
            }
            note(change);
            return outputs;
        } catch (BadRecordException | InvalidEvent cause) {
            meters.rejected.increment();
            SourceRejection rejection = new SourceRejection(
                    topic,
                    new Origin(record.partition(), record.offset()),
                    cause instanceof InvalidEvent invalid ? invalid.field() : null,
                    cause instanceof InvalidEvent ? translator.subjectOf(record) : null,
                    String.valueOf(cause.getMessage()));
            return List.of(new Route(Route.Target.CLAIMS, rejection.key()).with(codec.encode(NO_CLAIM), now));
        }
    }

    private void note(Change change) {
        meters.mapped.increment();
        if (change.kind() == Change.Kind.SNAPSHOT) {
            meters.sawSnapshot();
        }
        if (++mapped == RECORDS_BEFORE_DOUBT && !translator.pathsNeverSeen().isEmpty()) {
            LOG.warn(
                    "None of {} records of {} had these paths; check their spelling: {}",
                    mapped,
                    topic,
                    translator.pathsNeverSeen());
        }
        if (mapped == nextReview) {
            nextReview += Math.min(mapped, RECORDS_BEFORE_DOUBT);
            List<String> warnings = translator.warnings();
            // Their counts keep rising, so they are told again only when there is a further one.
            if (warnings.size() > warningsTold) {
                warningsTold = warnings.size();
                warnings.forEach(warning -> LOG.warn("In the source {}: {}", topic, Text.safe(warning)));
            }
        }
    }
}

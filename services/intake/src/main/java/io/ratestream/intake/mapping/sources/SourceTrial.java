package io.ratestream.intake.mapping.sources;

import io.ratestream.actuarial.event.ClaimEvent;
import io.ratestream.actuarial.event.Event;
import io.ratestream.actuarial.event.ExposureEvent;
import io.ratestream.actuarial.event.InvalidEvent;
import io.ratestream.actuarial.ledger.Ledger;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.intake.mapping.AvroEvents;
import io.ratestream.intake.mapping.Pseudonyms;
import io.ratestream.schemas.BadRecordException;
import io.ratestream.schemas.SchemaRegistry;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Puts records through a plan's sources and a ledger in memory, to show what the service would make of them. */
public final class SourceTrial {
    private static final int EXAMPLES = 5;

    private final Plan plan;
    private final SchemaRegistry registry;
    private final Pseudonyms pseudonyms;
    private final Ledger ledger;

    /**
     * What became of one topic's records.
     *
     * @param ignored by a filter, or as tombstones that say nothing new
     * @param rejections the first of each of the first few kinds, with its origin
     * @param pathsNeverSeen mapped paths that no record had
     * @param example the first event, as JSON
     */
    public record Result(
            String topic,
            long records,
            long mapped,
            long ignored,
            long rejected,
            long events,
            List<String> rejections,
            List<String> pathsNeverSeen,
            @Nullable String example,
            List<String> warnings) {}

    public SourceTrial(Plan plan, SchemaRegistry registry, Pseudonyms pseudonyms) {
        this.plan = plan;
        this.registry = registry;
        this.pseudonyms = pseudonyms;
        ledger = new Ledger(plan);
    }

    /** The ledger of all the records so far. */
    public Ledger ledger() {
        return ledger;
    }

    /** Takes a topic's records, each partition's in order. */
    public Result read(String topic, Consumer<Consumer<SourceRecord>> records) {
        Set<String> warnings = new LinkedHashSet<>();
        Pass pass = new Pass(new Translator(plan, topic, pseudonyms, registry, warnings::add));
        records.accept(pass::take);
        warnings.addAll(pass.translator.warnings());
        return new Result(
                topic,
                pass.mapped + pass.ignored + pass.rejected,
                pass.mapped,
                pass.ignored,
                pass.rejected,
                pass.events,
                List.copyOf(pass.rejections.values()),
                pass.mapped + pass.rejected == 0 ? List.of() : pass.translator.pathsNeverSeen(),
                pass.example,
                List.copyOf(warnings));
    }

    private final class Pass {
        final Translator translator;
        final KeyLedger keys = KeyLedger.inMemory();
        final Map<String, String> rejections = new LinkedHashMap<>();
        long mapped;
        long ignored;
        long rejected;
        long events;

        @Nullable
        String example;

        Pass(Translator translator) {
            this.translator = translator;
        }

        void take(SourceRecord record) {
            try {
                Change change = translator.translate(record, false);
                if (change == null) {
                    ignored++;
                } else {
                    keys.apply(change, this::add);
                    mapped++;
                }
            } catch (BadRecordException | InvalidEvent cause) {
                rejected++;
                String reason = String.valueOf(cause.getMessage());
                if (rejections.size() < EXAMPLES) {
                    rejections.putIfAbsent(
                            reason.replaceAll("'[^']*'|\\d+", "")
                                    + (cause instanceof InvalidEvent invalid ? invalid.field() : ""),
                            record.topic() + "/" + record.partition() + "/" + record.offset() + ": " + reason);
                }
            }
        }

        private void add(Event event) {
            ledger.add(event);
            if (events++ == 0) {
                example = (event instanceof ClaimEvent claim
                                ? AvroEvents.toAvro(claim)
                                : AvroEvents.toAvro((ExposureEvent) event))
                        .toString();
            }
        }
    }
}

package io.ratestream.processor.sources;

import io.ratestream.actuarial.plan.Plan;
import io.ratestream.intake.mapping.Pseudonyms;
import io.ratestream.intake.mapping.sources.Translator;
import io.ratestream.schemas.SchemaRegistry;
import io.ratestream.schemas.Topics;
import java.util.List;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.state.Stores;

/**
 * The translation of one source topic. It is the same for every mapping, and shared by all generations of a plan.
 *
 * <pre>
 * source, resent -> mapping -+- keys -> key ledger -+-> exposures, claims
 *                            +----------------------+
 * </pre>
 *
 * The mapping keeps no state and the keys have partitions of their own, so the topic's owner may add partitions. The
 * names here become the names of topics and stores, so they never change.
 */
public final class SourceTopology {
    private static final int KEY_PARTITIONS = 4;

    private SourceTopology() {}

    /** The topic between the two steps. */
    public static String keysTopic(Topics topics, String source) {
        return topics.sourceGroup(source) + "-keys-repartition";
    }

    public static Topology build(Plan plan, String source, SchemaRegistry registry, SourceMeters meters) {
        Topics topics = new Topics(plan.name());
        StreamsBuilder builder = new StreamsBuilder();
        builder.addStateStore(Stores.keyValueStoreBuilder(
                Stores.persistentKeyValueStore(KeyProcessor.STORE), Serdes.Bytes(), Serdes.ByteArray()));
        KStream<Route, byte[]> mapped = builder.stream(
                        List.of(source, topics.resent(source)),
                        Consumed.with(Serdes.ByteArray(), Serdes.ByteArray())
                                .withTimestampExtractor((record, latest) -> Math.max(0, record.timestamp()))
                                .withName("source"))
                .process(
                        () -> new MappingProcessor(
                                source,
                                new Translator(
                                        plan,
                                        source,
                                        Pseudonyms.of(plan, System.getenv()),
                                        registry,
                                        meters::sawUnlisted),
                                new EventCodec(topics, registry),
                                meters),
                        Named.as("mapping"));
        write(
                mapped.filter((route, value) -> route.target() != Route.Target.KEY_LEDGER, Named.as("unkeyed")),
                topics,
                "unkeyed-events");
        write(
                mapped.filter((route, value) -> route.target() == Route.Target.KEY_LEDGER, Named.as("keyed"))
                        .repartition(Repartitioned.with(Route.serde(), Serdes.ByteArray())
                                .withName("keys")
                                .withNumberOfPartitions(KEY_PARTITIONS))
                        .process(
                                () -> new KeyProcessor(new EventCodec(topics, registry)),
                                Named.as("key-ledger"),
                                KeyProcessor.STORE),
                topics,
                "keyed-events");
        return builder.build();
    }

    private static void write(KStream<Route, byte[]> events, Topics topics, String name) {
        String claims = topics.claims();
        String exposures = topics.exposures();
        events.to(
                (route, value, context) -> route.target() == Route.Target.CLAIMS ? claims : exposures,
                Produced.with(Route.serde(), Serdes.ByteArray()).withName(name));
    }
}

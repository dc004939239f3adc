package io.ratestream.server.topics;

import io.ratestream.actuarial.messages.WorkFailedException;
import io.ratestream.processor.TopicTuning;
import io.ratestream.schemas.Topics;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.utils.Utils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Creates the topics that are missing, and checks those that exist. It never alters a topic: a setting that would lose
 * data stops the start with the command that mends it, and a doubtful one is logged.
 */
public final class TopicSetup {
    /** Partitions of the event topics when nobody says otherwise. */
    public static final int DEFAULT_PARTITIONS = 4;

    public static final String REPLICATION_FACTOR = "replication.factor";

    private static final Logger LOG = LoggerFactory.getLogger(TopicSetup.class);
    private static final int SAFE_REPLICAS = 3;

    private static final Duration VISIBLE_WITHIN = Duration.ofSeconds(30);

    private final Map<String, Object> settings;
    private final Admin admin;
    private final int brokers;
    private final List<String> faults = new ArrayList<>();

    private TopicSetup(Map<String, Object> settings, Admin admin) {
        this.settings = settings;
        this.admin = admin;
        this.brokers = Brokers.await(admin.describeCluster().nodes()).size();
    }

    /** The topics that producers write. */
    public static Map<String, TopicRole> inputs(Topics topics) {
        Map<String, TopicRole> roles = new LinkedHashMap<>();
        roles.put(topics.exposures(), TopicRole.RECORD);
        roles.put(topics.claims(), TopicRole.RECORD);
        return roles;
    }

    /** Every public topic of a plan, in a map that the caller may add to. */
    public static Map<String, TopicRole> all(Topics topics) {
        Map<String, TopicRole> roles = inputs(topics);
        roles.put(topics.feedMarks(), TopicRole.CURRENT);
        roles.put(topics.rateTables(), TopicRole.CURRENT);
        roles.put(topics.flatRates(), TopicRole.CURRENT);
        roles.put(topics.status(), TopicRole.CURRENT);
        roles.put(topics.rateHistory(), TopicRole.JOURNAL);
        roles.put(topics.rejectedEvents(), TopicRole.JOURNAL);
        return roles;
    }

    /**
     * Makes sure the topics exist and are safe.
     *
     * @param partitions for new topics of events; the others carry little, and get one
     * @return the replicas that new topics get: {@value #REPLICATION_FACTOR} if set, else three or as many as can be
     * @throws WorkFailedException listing every setting that would lose data
     */
    public static short ensure(Map<String, Object> settings, Map<String, TopicRole> topics, int partitions) {
        Admin admin = Brokers.admin(settings);
        try {
            return new TopicSetup(settings, admin).ensure(topics, partitions);
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    private short ensure(Map<String, TopicRole> topics, int partitions) {
        Set<String> existing = Brokers.await(admin.listTopics().names());
        short replicas = replicas(topics.keySet().iterator().next());
        List<NewTopic> missing = new ArrayList<>();
        topics.forEach((topic, role) -> {
            if (existing.contains(topic)) {
                check(topic, role);
            } else {
                missing.add(new NewTopic(topic, role == TopicRole.RECORD ? partitions : 1, replicas)
                        .configs(role.settings()));
            }
        });
        if (!faults.isEmpty()) {
            throw new WorkFailedException("these topics would lose data:\n" + String.join("\n", faults));
        }
        create(missing);
        awaitWritable(admin, topics.keySet());
        return replicas;
    }

    /** A broker that is down is not listed, but Kafka still gives it replicas, so the cluster is asked what it can do. */
    private short replicas(String topic) {
        Object chosen = settings.get(REPLICATION_FACTOR);
        if (chosen != null) {
            return (Short) ConfigDef.parseType(REPLICATION_FACTOR, chosen.toString(), ConfigDef.Type.SHORT);
        }
        short replicas = SAFE_REPLICAS;
        while (replicas > brokers && !wouldCreate(new NewTopic(topic + "-trial", 1, replicas))) {
            replicas--;
        }
        if (brokers > 1 && replicas < SAFE_REPLICAS) {
            LOG.warn(
                    "New topics get {} replicas, as the cluster knows of no more brokers. If one has yet to join, set {}=3",
                    replicas,
                    REPLICATION_FACTOR);
        }
        return replicas;
    }

    private boolean wouldCreate(NewTopic topic) {
        try {
            Brokers.await(admin.createTopics(List.of(topic), new CreateTopicsOptions().validateOnly(true))
                    .all());
            return true;
        } catch (ApiException refused) {
            return false;
        }
    }

    private void create(List<NewTopic> topics) {
        var results = TopicTuning.create(admin, topics);
        for (NewTopic topic : topics) {
            try {
                Brokers.await(Objects.requireNonNull(results.get(topic.name())));
                LOG.debug("Created {}", topic);
            } catch (TopicExistsException e) {
                LOG.debug("Another instance created {} first", topic.name());
            } catch (ApiException e) {
                throw new WorkFailedException(
                        "cannot create the topic " + topic.name() + " (" + e.getMessage()
                                + "). Allow it, or have it made" + " with " + topic.configs(),
                        e);
            }
        }
    }

    /**
     * Waits until the leader of every partition answers. The controller says that a topic exists before the brokers have
     * heard, and a producer that starts in between can have its first batch refused and its second taken, after which
     * the first is refused for ever (KAFKA-15591).
     */
    public static void awaitWritable(Admin admin, Set<String> topics) {
        Instant deadline = Instant.now().plus(VISIBLE_WITHIN);
        while (!haveLeaders(admin, topics)) {
            if (Instant.now().isAfter(deadline)) {
                throw new WorkFailedException("not all of the topics " + topics + " can be seen: check the ACLs");
            }
            Utils.sleep(20);
        }
    }

    private static boolean haveLeaders(Admin admin, Set<String> topics) {
        if (!Brokers.await(admin.listTopics().names()).containsAll(topics)) {
            return false;
        }
        try {
            Brokers.ends(admin, topics, IsolationLevel.READ_UNCOMMITTED);
            return true;
        } catch (UnknownTopicOrPartitionException notYetOnThatBroker) {
            return false;
        }
    }

    private void check(String topic, TopicRole role) {
        try {
            checkSettings(topic, role);
        } catch (AuthorizationException e) {
            LOG.warn("Not allowed to read the settings of {}, so its retention and compaction are unchecked", topic);
        }
        TopicDescription description = Brokers.await(Objects.requireNonNull(
                admin.describeTopics(List.of(topic)).topicNameValues().get(topic)));
        List<TopicPartition> partitions = description.partitions().stream()
                .map(partition -> new TopicPartition(topic, partition.partition()))
                .toList();
        int replicas = description.partitions().stream()
                .mapToInt(each -> each.replicas().size())
                .min()
                .orElse(0);
        if (replicas < Math.min(SAFE_REPLICAS, brokers)) {
            LOG.warn(
                    "{} has {} on a cluster of {} brokers; kafka-reassign-partitions.sh can add more",
                    topic,
                    replicas == 1 ? "one replica" : replicas + " replicas",
                    brokers);
        }
        if (role == TopicRole.RECORD && hasLostRecords(partitions)) {
            LOG.warn("The oldest records of {} have been deleted: statistics rebuilt from it will lack them", topic);
        }
        if (role == TopicRole.CURRENT && partitions.size() > 1) {
            StrandedKeys.find(settings, topic)
                    .ifPresent(key -> faults.add("  " + topic + " gained partitions after '" + key + "' was written, so"
                            + " readers would see its old record beside the new ones.\n    Copy the topic to a new one"
                            + " by key, or write a tombstone for that key to its old partition."));
        }
    }

    private void checkSettings(String topic, TopicRole role) {
        ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
        Map<String, String> actual = new HashMap<>();
        for (Config config :
                Brokers.await(admin.describeConfigs(List.of(resource)).all()).values()) {
            config.entries().stream()
                    .filter(entry -> entry.value() != null)
                    .forEach(entry -> actual.put(entry.name(), entry.value()));
        }
        for (TopicRole.Finding finding : role.check(actual)) {
            if (finding.fatal()) {
                faults.add("  " + topic + " " + finding.problem() + ".\n    kafka-configs.sh --bootstrap-server "
                        + settings.get("bootstrap.servers") + " --alter --topic " + topic + " --add-config "
                        + finding.fix());
            } else {
                LOG.warn("{} {}; {} would prevent that", topic, finding.problem(), finding.fix());
            }
        }
    }

    private boolean hasLostRecords(List<TopicPartition> partitions) {
        Map<TopicPartition, OffsetSpec> earliest =
                partitions.stream().collect(Collectors.toMap(partition -> partition, unused -> OffsetSpec.earliest()));
        return Brokers.await(admin.listOffsets(earliest).all()).values().stream()
                .anyMatch(start -> start.offset() > 0);
    }
}

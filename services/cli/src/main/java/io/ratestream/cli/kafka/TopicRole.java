package io.ratestream.cli.kafka;

import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_COMPACT;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_DELETE;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.SEGMENT_BYTES_CONFIG;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** What a topic is for, and so which of its settings would lose data. */
public enum TopicRole {
    /** Events, from which everything else is rebuilt. */
    RECORD,
    /** The current value under each key. */
    CURRENT,
    /** What happened, for people to look back on. An operator may choose to let it expire. */
    JOURNAL;

    /**
     * A setting that is not as it should be.
     *
     * @param fix the setting as it should be, in the form {@code key=value}
     */
    record Finding(boolean fatal, String problem, String fix) {}

    private static final String UNLIMITED = "-1";

    /** The newest segment is never compacted, and every reader goes through all of it, so it is kept small. */
    private static final String COMPACTED_SEGMENT_BYTES = String.valueOf(16 << 20);

    /** The settings that a new topic gets. */
    Map<String, String> settings() {
        return this == CURRENT
                ? Map.of(CLEANUP_POLICY_CONFIG, CLEANUP_POLICY_COMPACT, SEGMENT_BYTES_CONFIG, COMPACTED_SEGMENT_BYTES)
                : Map.of(
                        CLEANUP_POLICY_CONFIG, CLEANUP_POLICY_DELETE,
                        RETENTION_MS_CONFIG, UNLIMITED,
                        RETENTION_BYTES_CONFIG, UNLIMITED);
    }

    /** Judges the settings of a topic that exists. */
    List<Finding> check(Map<String, String> actual) {
        String policy = actual.getOrDefault(CLEANUP_POLICY_CONFIG, CLEANUP_POLICY_DELETE);
        boolean compacts = policy.contains(CLEANUP_POLICY_COMPACT);
        List<String> limits = List.of(RETENTION_MS_CONFIG, RETENTION_BYTES_CONFIG).stream()
                .filter(limit -> policy.contains(CLEANUP_POLICY_DELETE))
                .filter(limit -> !actual.getOrDefault(limit, UNLIMITED).startsWith("-"))
                .toList();
        String has = "has " + CLEANUP_POLICY_CONFIG + "=" + policy;
        List<Finding> findings = new ArrayList<>();
        if (this == CURRENT) {
            String fix = CLEANUP_POLICY_CONFIG + "=" + CLEANUP_POLICY_COMPACT;
            if (!limits.isEmpty()) {
                findings.add(new Finding(true, has + ", so a record that stays current would expire", fix));
            } else if (!compacts) {
                findings.add(new Finding(false, has + ", so readers must go through every old record", fix));
            }
            return findings;
        }
        if (compacts) {
            findings.add(new Finding(
                    true,
                    has + ", so records that share a key would be dropped",
                    CLEANUP_POLICY_CONFIG + "=" + CLEANUP_POLICY_DELETE));
        }
        String loss =
                this == RECORD ? "events would expire, and rates could not be rebuilt" : "old records will expire";
        for (String limit : limits) {
            findings.add(new Finding(
                    this == RECORD,
                    "has " + limit + "=" + actual.get(limit) + ", so " + loss,
                    limit + "=" + UNLIMITED));
        }
        return findings;
    }
}

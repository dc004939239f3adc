package io.ratestream.processor;

import io.ratestream.processor.stage.Deployment;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Utils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Removes local stores whose topics are gone.
 *
 * <p>Streams trusts a store that is ahead of its changelog. After a generation has been deleted and made again, such a
 * store would take every event for a repeat. So beside each application's folder is a file with the id of a topic that
 * was created with it, and a folder whose topic now has another id, or none, is deleted.
 */
final class StateFolder {
    private static final Logger LOG = LoggerFactory.getLogger(StateFolder.class);
    private static final String MARK = ".topic-id";

    private StateFolder() {}

    /** @param topicIds of all the cluster's topics, by name */
    static void prepare(Path folder, Deployment deployment, Map<String, Uuid> topicIds) {
        try {
            Files.createDirectories(folder);
            removeRetired(folder, deployment, topicIds);
            claim(folder, deployment.applicationId(), String.valueOf(topicIds.get(deployment.statisticsTopic())));
            claim(folder, deployment.publisherId(), String.valueOf(topicIds.get(deployment.fitsTopic())));
        } catch (IOException e) {
            throw new UncheckedIOException("cannot use the state folder " + folder + ": " + e, e);
        }
    }

    private static void removeRetired(Path folder, Deployment deployment, Map<String, Uuid> topicIds)
            throws IOException {
        List<String> expectedTopics;
        try (Stream<Path> files = Files.list(folder)) {
            expectedTopics = files.map(file -> file.getFileName().toString())
                    .filter(name -> name.endsWith(MARK))
                    .map(name -> name.substring(0, name.length() - MARK.length()) + "-statistics")
                    .filter(topic -> !topicIds.containsKey(topic))
                    .toList();
        }
        for (Generation retired : Generation.list(deployment.plan().name(), expectedTopics)) {
            remove(folder, retired.applicationId());
        }
    }

    private static void claim(Path folder, String applicationId, String topicId) throws IOException {
        Path mark = folder.resolve(applicationId + MARK);
        if (!Files.exists(mark) || !Files.readString(mark).equals(topicId)) {
            remove(folder, applicationId);
            Files.writeString(mark, topicId);
        }
    }

    private static void remove(Path folder, String applicationId) throws IOException {
        Path stores = folder.resolve(applicationId);
        if (Files.exists(stores)) {
            LOG.info("Removing the stores in {}, whose topics are gone", stores);
            Utils.delete(stores.toFile());
        }
        Files.deleteIfExists(folder.resolve(applicationId + MARK));
    }
}

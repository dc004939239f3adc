package io.ratestream.loadtest.faults;

import static io.ratestream.server.topics.Brokers.await;

import io.ratestream.server.topics.Brokers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.GroupListing;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartitionInfo;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.GroupNotEmptyException;
import org.apache.kafka.common.errors.InvalidPartitionsException;

/** What a run asks of its cluster. While a broker is coming or going, any call may throw a retriable exception. */
final class ClusterAdmin implements AutoCloseable {
    private final Admin admin;

    ClusterAdmin(String bootstrap) {
        admin = Brokers.admin(
                Map.of("bootstrap.servers", bootstrap, "request.timeout.ms", 10_000, "default.api.timeout.ms", 20_000));
    }

    /** Whether every broker is up, and every partition has three replicas in sync. */
    boolean isWhole() {
        return await(admin.describeCluster().nodes()).size() == Cluster.BROKERS
                && partitions(await(admin.listTopics(new ListTopicsOptions().listInternal(true))
                                .names()))
                        .stream()
                        .allMatch(partition -> partition.isr().size() == Cluster.BROKERS);
    }

    /** The broker that leads some partition of the service's. */
    Optional<Integer> someLeader(Random random) {
        List<TopicPartitionInfo> all = partitions(await(admin.listTopics().names()));
        return Optional.ofNullable(all.get(random.nextInt(all.size())).leader()).map(Node::id);
    }

    /** A broker that coordinates a transaction which is open now. */
    Optional<Integer> someCoordinator(Random random) {
        List<Integer> busy = new ArrayList<>();
        await(admin.listTransactions(new ListTransactionsOptions().filterStates(Set.of(TransactionState.ONGOING)))
                        .allByBrokerId())
                .forEach((broker, open) -> open.forEach(transaction -> busy.add(broker)));
        busy.sort(Comparator.naturalOrder());
        return busy.isEmpty() ? Optional.empty() : Optional.of(busy.get(random.nextInt(busy.size())));
    }

    /** Returns whether the topic had that many partitions already. */
    boolean widen(String topic, int partitions) {
        try {
            await(admin.createPartitions(Map.of(topic, NewPartitions.increaseTo(partitions)))
                    .all());
            return false;
        } catch (InvalidPartitionsException done) {
            return true;
        }
    }

    /** Deletes every group and these topics, and returns whether they had all gone already. */
    boolean erase(Predicate<String> topics) {
        List<String> groups = await(admin.listGroups().all()).stream()
                .map(GroupListing::groupId)
                .toList();
        List<String> doomed =
                await(admin.listTopics().names()).stream().filter(topics).toList();
        try {
            await(admin.deleteConsumerGroups(groups).all());
        } catch (GroupNotEmptyException | GroupIdNotFoundException notYet) {
            return false;
        }
        await(admin.deleteTopics(doomed).all());
        return groups.isEmpty() && doomed.isEmpty();
    }

    private List<TopicPartitionInfo> partitions(Set<String> topics) {
        return await(admin.describeTopics(topics).allTopicNames()).values().stream()
                .sorted(Comparator.comparing(TopicDescription::name))
                .flatMap(topic -> topic.partitions().stream())
                .toList();
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }
}

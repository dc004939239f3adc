package io.ratestream.processor;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConsumerGroupDescription;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.streams.KafkaStreams;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Aborts the open transactions of stream threads that have dropped out of their group.
 *
 * <p>Design. A killed instance's transaction holds back every reader of what it wrote to, its successor included. The
 * brokers abort it after its timeout, but look only every ten seconds, and a shorter timeout would abort the honest
 * transactions of a backlog. So each transactional id ends with its thread's name, and after a rebalance those whose
 * thread is no member are fenced. That is always safe: a fenced thread starts again from its last commit. Where the
 * cluster refuses, the timeout still applies.
 */
final class AbandonedTransactions {
    private static final Logger LOG = LoggerFactory.getLogger(AbandonedTransactions.class);
    private static final int LISTED_WITHIN_MILLIS = 5_000;

    private final String applicationId;
    private final Pattern clientIds;
    private final Pattern transactionalIds;

    AbandonedTransactions(String applicationId) {
        this.applicationId = applicationId;
        // The user's own prefix is left out, since the brokers keep a static member's first client id.
        clientIds = Pattern.compile(".*" + Pattern.quote(applicationId) + "-(.+)-(?:producer|consumer)");
        // Streams' own id is the application's, the process's and the thread's number.
        transactionalIds = Pattern.compile(Pattern.quote(applicationId) + "-[0-9a-f-]{36}-\\d+-of-(.+)");
    }

    /** A stream thread's producer settings, with its name added to the transactional id. */
    Map<String, Object> named(Map<String, Object> producer) {
        Map<String, Object> named = new HashMap<>(producer);
        thread(clientIds, String.valueOf(producer.get(ProducerConfig.CLIENT_ID_CONFIG)))
                .ifPresent(thread -> named.computeIfPresent(
                        ProducerConfig.TRANSACTIONAL_ID_CONFIG, (key, id) -> id + "-of-" + thread));
        return named;
    }

    /**
     * To be called when the state changes, and again now and then, since a member may drop out during a rebalance. Returns
     * at once. Transactions are listed before members, so that a thread which has just joined is spared.
     */
    @SuppressWarnings("FutureReturnValueIgnored") // The last stage takes any failure.
    void look(KafkaStreams.State state, Admin admin) {
        if (state != KafkaStreams.State.REBALANCING) {
            return;
        }
        admin.listTransactions(new ListTransactionsOptions()
                        .filterStates(Set.of(TransactionState.ONGOING))
                        .timeoutMs(LISTED_WITHIN_MILLIS))
                .all()
                .toCompletionStage()
                .thenCompose(open -> admin.describeConsumerGroups(List.of(applicationId))
                        .all()
                        .toCompletionStage()
                        .thenCompose(groups -> abort(
                                admin,
                                open.stream()
                                        .map(TransactionListing::transactionalId)
                                        .toList(),
                                groups.values().iterator().next())))
                .whenComplete((done, failure) -> {
                    if (failure != null) {
                        LOG.debug("Abandoned transactions are left to time out: {}", failure.toString());
                    }
                });
    }

    private CompletionStage<Void> abort(Admin admin, List<String> open, ConsumerGroupDescription group) {
        List<String> abandoned = among(
                open, group.members().stream().map(MemberDescription::clientId).toList());
        abandoned.forEach(id -> LOG.info("Aborting the transaction {}, whose thread has left the group", id));
        return admin.fenceProducers(abandoned).all().toCompletionStage();
    }

    /** Those of the open transactions that are this application's and no member's. None if some member is unknown. */
    List<String> among(List<String> open, List<String> memberClientIds) {
        List<Optional<String>> members =
                memberClientIds.stream().map(id -> thread(clientIds, id)).toList();
        return members.contains(Optional.empty())
                ? List.of()
                : open.stream()
                        .filter(id -> {
                            Optional<String> owner = thread(transactionalIds, id);
                            return owner.isPresent() && !members.contains(owner);
                        })
                        .toList();
    }

    private static Optional<String> thread(Pattern ids, String id) {
        return Optional.of(ids.matcher(id)).filter(Matcher::matches).map(found -> found.group(1));
    }
}

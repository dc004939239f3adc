package io.ratestream.processor;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class AbandonedTransactionsTest {
    private final AbandonedTransactions transactions = new AbandonedTransactions("motor-publisher");

    @Test
    void onlyThoseOfThisApplicationsFormerMembersAreAborted() {
        String live = id("motor-publisher", "a-StreamThread-1");
        String gone = id("motor-publisher", "b-a-StreamThread-1");
        List<String> open = List.of(
                live, gone, id("motor-publisher-2", "c-StreamThread-1"), "motor-publisher-" + UUID.randomUUID() + "-1");

        assertThat(transactions.among(open, List.of("earlier-prefix-motor-publisher-a-StreamThread-1-consumer")))
                .containsExactly(gone);
        assertThat(transactions.among(open, List.of("a member of another release")))
                .isEmpty();
    }

    private static String id(String application, String thread) {
        return (String) new AbandonedTransactions(application)
                .named(Map.of(
                        "client.id", application + "-" + thread + "-producer",
                        "transactional.id", application + "-" + UUID.randomUUID() + "-1"))
                .get("transactional.id");
    }
}

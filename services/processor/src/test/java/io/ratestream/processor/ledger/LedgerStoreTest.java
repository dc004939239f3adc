package io.ratestream.processor.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The ledgers here are texts, so that a test can give them any length. */
class LedgerStoreTest {
    private static final int[] LENGTHS = {
        1, 20, LedgerStore.LONGEST_PACKED, LedgerStore.LONGEST_PACKED + 1, Pages.BYTES, 2 * Pages.BYTES + 1
    };

    private final CountingStore store = new CountingStore();

    @Property(tries = 40, seed = "3")
    void aLedgerIsAlwaysAsItWasLastLeft(@ForAll long seed) {
        Random random = new Random(seed);
        CountingStore own = new CountingStore();
        LedgerStore<StringBuilder> ledgers = open(own);
        Map<String, String> expected = new HashMap<>();
        for (int step = 0; step < 80; step++) {
            String id = "police-é" + random.nextInt(4);
            assertThat(read(ledgers, id)).isEqualTo(expected.getOrDefault(id, ""));
            expected.put(id, Character.toString('a' + step % 26).repeat(LENGTHS[random.nextInt(LENGTHS.length)]));
            write(ledgers, id, expected.get(id));
            if (random.nextInt(6) == 0) {
                ledgers.flush();
                ledgers = random.nextBoolean() ? ledgers : open(own);
            }
        }
        for (String id : expected.keySet()) {
            write(ledgers, id, "short");
        }
        ledgers.flush();

        assertThat(own.approximateNumEntries()).as("no page is left behind").isEqualTo(expected.size());
    }

    @ParameterizedTest
    @ValueSource(ints = {10, 10 * LedgerStore.LONGEST_PACKED})
    void aTransactionReadsAndWritesALedgerOnceAndANewOneIsNotRead(int length) {
        LedgerStore<StringBuilder> ledgers = open(store);
        for (int transaction = 0; transaction < 2; transaction++) {
            for (int event = 0; event < 15_000; event++) {
                write(ledgers, "policy" + event % 3_000, "x".repeat(length));
            }
            ledgers.flush();

            assertThat(store.reads).isEqualTo(3_000 * transaction);
            assertThat(store.writes).isEqualTo(3_000 * (transaction + 1));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {10, 10 * LedgerStore.LONGEST_PACKED})
    void anUnchangedLedgerIsNotWritten(int length) {
        LedgerStore<StringBuilder> ledgers = open(store);
        write(ledgers, "policy", "x".repeat(length));
        ledgers.flush();

        read(ledgers, "policy");
        read(ledgers, "unknown");
        ledgers.flush();

        assertThat(store.writes).isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(ints = {LedgerStore.LONGEST_PACKED, LedgerStore.LONGEST_PACKED + 1})
    void whatIsHeldBackIsBounded(int length) {
        LedgerStore<StringBuilder> ledgers = open(store);
        int most = Math.max(LedgerStore.MOST_OPEN, LedgerStore.MOST_PENDING_BYTES / length);
        for (int policy = 1; policy <= 3 * most; policy++) {
            write(ledgers, "policy" + policy, "x".repeat(length));
            assertThat(policy - store.writes).isLessThanOrEqualTo(most);
        }
    }

    @Test
    void aStoreTooLargeToScanStillGivesEveryLedger() {
        LedgerStore<StringBuilder> before = open(store);
        for (int policy = 0; policy <= SeenKeys.MOST_SCANNED; policy++) {
            write(before, "policy" + policy, "old");
        }
        write(before, "sorts last", "old");
        before.flush();

        assertThat(read(open(store), "sorts last")).isEqualTo("old");
    }

    private static LedgerStore<StringBuilder> open(CountingStore store) {
        return new LedgerStore<>(
                store,
                stored -> new StringBuilder(stored == null ? "" : new String(stored, UTF_8)),
                ledger -> ledger.toString().getBytes(UTF_8));
    }

    private static void write(LedgerStore<StringBuilder> ledgers, String id, String text) {
        ledgers.update(id, ledger -> {
            ledger.replace(0, ledger.length(), text);
            return true;
        });
    }

    private static String read(LedgerStore<StringBuilder> ledgers, String id) {
        StringBuilder copy = new StringBuilder();
        ledgers.update(id, ledger -> {
            copy.append(ledger);
            return false;
        });
        return copy.toString();
    }
}

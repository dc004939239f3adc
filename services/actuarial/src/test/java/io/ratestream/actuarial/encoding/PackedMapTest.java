package io.ratestream.actuarial.encoding;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class PackedMapTest {
    /** So few that keys often share a start, and differ only in their length or in a byte's sign. */
    private static final byte[] BYTES = {0, 1, 127, -128, -1};

    @Property(tries = 200, seed = "5")
    void behavesAsASortedMap(@ForAll long seed) {
        Random random = new Random(seed);
        int longest = 1 + random.nextInt(14);
        int kinds = 1 + random.nextInt(BYTES.length);
        PackedMap packed = new PackedMap();
        Map<byte[], byte[]> plain = new TreeMap<>(Arrays::compareUnsigned);
        for (int step = random.nextInt(600); step > 0; step--) {
            byte[] key = bytes(random, longest, kinds);
            assertThat(packed.get(key)).isEqualTo(plain.get(key));
            byte[] value = bytes(random, 40, BYTES.length);
            packed.put(key, value);
            plain.put(key, value);
        }

        List<String> visited = new ArrayList<>();
        packed.forEach((key, value) -> visited.add(text(key, value)));
        assertThat(visited)
                .isEqualTo(plain.entrySet().stream()
                        .map(entry -> text(entry.getKey(), entry.getValue()))
                        .toList());
        assertThat(packed.bytes())
                .isEqualTo(plain.entrySet().stream()
                        .mapToInt(entry -> entry.getKey().length + entry.getValue().length)
                        .sum());
    }

    @Test
    void takesReplacementsThatTogetherExceedAnyArray() {
        PackedMap packed = new PackedMap();
        byte[] key = {1};
        byte[] value = new byte[1 << 16];
        for (int replacement = 0; replacement < 33_000; replacement++) {
            value[0] = (byte) replacement;
            packed.put(key, value);
        }

        assertThat(packed.get(key)).isEqualTo(value);
    }

    @Test
    void tellsApartKeysSoManyThatSomeShareAHash() {
        KeyTable table = new KeyTable();
        Random random = new Random(8);
        byte[] key = new byte[12];

        assertThat(IntStream.range(0, 400_000).allMatch(number -> {
                    random.nextBytes(key);
                    return table.add(key) == number;
                }))
                .isTrue();
    }

    @Test
    void sortsKeysThatDifferOnlyAfterAMegabyte() {
        KeyTable table = new KeyTable();
        for (int last : new int[] {3, 1, 2}) {
            byte[] key = new byte[1 << 20];
            key[key.length - 1] = (byte) last;
            table.add(key);
        }

        assertThat(table.sorted()).containsExactly(1, 2, 0);
    }

    private static byte[] bytes(Random random, int longest, int kinds) {
        byte[] bytes = new byte[random.nextInt(longest + 1)];
        for (int at = 0; at < bytes.length; at++) {
            bytes[at] = BYTES[random.nextInt(kinds)];
        }
        return bytes;
    }

    private static String text(byte[] key, byte[] value) {
        return HexFormat.of().formatHex(key) + "=" + HexFormat.of().formatHex(value);
    }
}

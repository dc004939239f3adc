package io.ratestream.processor.stage;

import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.jspecify.annotations.Nullable;

/**
 * The key of every record that a stage sends. Only {@code key} goes on the wire.
 *
 * @param partition absent to let the key's hash choose
 */
public record Address(Channel channel, @Nullable Integer partition, String key) {

    @SuppressWarnings("removal") // Deprecated, but still the one method that a partitioner must implement.
    public static final StreamPartitioner<Address, byte[]> PARTITIONER = (topic, address, value, partitions) ->
            Optional.ofNullable(address.partition()).map(Set::of);

    public static Address of(Channel channel, String key) {
        return new Address(channel, null, key);
    }

    /** Reads and writes the keys of one channel's topic. */
    public static Serde<Address> serde(Channel channel) {
        return Serdes.serdeFrom(
                (topic, address) -> address.key().getBytes(StandardCharsets.UTF_8),
                (topic, key) -> of(channel, key == null ? "" : new String(key, StandardCharsets.UTF_8)));
    }

    /** The partition that owns an id. State is stored by it, so this function never changes. */
    public static int partitionOf(String id, int partitions) {
        return Utils.toPositive(Utils.murmur2(id.getBytes(StandardCharsets.UTF_8))) % partitions;
    }
}

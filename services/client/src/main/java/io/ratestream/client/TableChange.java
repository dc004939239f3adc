package io.ratestream.client;

import io.ratestream.avro.RateTable;
import org.jspecify.annotations.Nullable;

/**
 * A table came, changed or went.
 *
 * @param previous null for a table that the listener has not been told of before
 * @param current null when the table was withdrawn, and can no longer be quoted
 */
public record TableChange(
        TableKey key,
        @Nullable RateTable previous,
        @Nullable RateTable current) {}

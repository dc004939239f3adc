package io.ratestream.client;

import java.time.Instant;

/** A record's value with the time at which it was published. */
public record Stamped<V>(V value, Instant publishedAt) {}

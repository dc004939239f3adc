package io.ratestream.actuarial.table;

/**
 * Equal digests and valuation dates give equal tables, apart from the large-loss load and other book-wide estimates.
 *
 * @param plan the digest of the plan
 * @param statistics the digest of the territory's own statistics
 * @param donors a digest of its donors' statistics; empty without donors
 */
public record Digests(String plan, String statistics, String donors) {}

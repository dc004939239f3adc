package io.ratestream.actuarial.table;

/**
 * How like this territory a possible donor is.
 *
 * @param territory its name
 * @param claims its claims
 * @param distance the root mean square difference between its log rates and this territory's, over this territory's
 *     business
 * @param levelRatio its rates over this territory's, on the same business
 */
public record Candidate(String territory, double claims, double distance, double levelRatio) {}

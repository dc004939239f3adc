package io.ratestream.actuarial.table;

/**
 * The weight of the donors' experience in one part of a model.
 *
 * @param power the share of the donors' claims that counts; the posterior median when it is learned
 * @param worthClaims the prior's worth in claims
 * @param worthYears the exposure in which the donors have that many claims
 * @param credibility Z: the territory's own share of the information, from 0 to 1
 */
public record Loan(double power, double worthClaims, double worthYears, double credibility) {}

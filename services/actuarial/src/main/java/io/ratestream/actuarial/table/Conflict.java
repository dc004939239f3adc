package io.ratestream.actuarial.table;

/**
 * A check of a territory's own experience against what its donors led one to expect.
 *
 * @param flagged true when either probability is below 1%, or the frequency is surely over 1.5 times the donors' or
 *     under two thirds of it
 * @param actualOverExpected own claims, or for severity own capped amounts, over those expected at the donors' rates
 * @param levelProbability the chance of a level this far from the donors', were the territory like them
 * @param relativityProbability the same chance for the relativities together
 */
public record Conflict(
        boolean flagged, double actualOverExpected, double levelProbability, double relativityProbability) {}

package io.ratestream.actuarial.table;

/**
 * A neighbour on the map.
 *
 * @param territory its name
 * @param claims its claims; for severity, those whose amount is known
 * @param effect its own lasting effect, on the log scale
 * @param contribution what it adds to the effect of the territory being rated, on the log scale
 */
public record Neighbour(String territory, double claims, double effect, double contribution) {}

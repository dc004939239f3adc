package io.ratestream.actuarial.table;

/**
 * A territory that lent its likelihood.
 *
 * @param territory its name
 * @param claims its claims; for severity, those whose amount is known
 * @param exposure its earned years
 * @param power the power on its likelihood for the level
 * @param relativityPower the power for the relativities, which differs only when powers are learned
 */
public record Donor(String territory, double claims, double exposure, double power, double relativityPower) {}

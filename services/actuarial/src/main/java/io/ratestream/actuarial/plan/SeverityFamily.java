package io.ratestream.actuarial.plan;

/** The distribution of a claim's amount. */
public enum SeverityFamily implements Keyed {
    GAMMA,
    LOGNORMAL,
    PARETO
}

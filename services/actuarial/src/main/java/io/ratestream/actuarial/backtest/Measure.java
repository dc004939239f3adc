package io.ratestream.actuarial.backtest;

import io.ratestream.actuarial.plan.Keyed;

/** What is forecast. Pure premium is scored on capped amounts, since every method carries the same large-loss load. */
public enum Measure implements Keyed {
    FREQUENCY,
    PURE_PREMIUM
}

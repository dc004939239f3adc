package io.ratestream.actuarial.backtest;

import io.ratestream.actuarial.inference.GaussianMixture;
import org.jspecify.annotations.Nullable;

/** One contender's quoting posteriors. There is no severity when no amount was known, or the plan has none. */
record Forecast(GaussianMixture frequency, @Nullable GaussianMixture severity) {}

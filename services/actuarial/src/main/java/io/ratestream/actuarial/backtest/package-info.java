/** Pretends that a large territory is new, rates it by several methods, and scores them on what was held out. */
@NullMarked
package io.ratestream.actuarial.backtest;

import org.jspecify.annotations.NullMarked;

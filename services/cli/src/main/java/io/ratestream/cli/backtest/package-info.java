/** The {@code backtest} command and its text, JSON and HTML reports. */
@NullMarked
package io.ratestream.cli.backtest;

import org.jspecify.annotations.NullMarked;

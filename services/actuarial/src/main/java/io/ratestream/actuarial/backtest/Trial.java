package io.ratestream.actuarial.backtest;

import java.util.Map;

/**
 * One territory, split once and given back one amount of experience, forecast by every contender that could.
 *
 * @param size the claims that were meant to be given back
 */
public record Trial(String territory, int split, int size, Measure measure, Map<Contender, Score> scores) {}

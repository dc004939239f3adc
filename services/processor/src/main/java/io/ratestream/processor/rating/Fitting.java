package io.ratestream.processor.rating;

import java.util.concurrent.Executor;
import java.util.function.LongSupplier;

/**
 * What an instance's rating tasks share.
 *
 * @param quick runs the fits of ordinary territories
 * @param slow runs those of very large or slow ones, which therefore cannot hold the others back
 * @param caughtUpRequest a request for a reading made once the instance had caught up with the input; until then,
 *     the largest long
 * @param startedAt when the instance started, by {@link System#nanoTime}
 */
public record Fitting(
        Readings readings,
        Executor quick,
        Executor slow,
        RatingMeters meters,
        LongSupplier caughtUpRequest,
        long startedAt) {}

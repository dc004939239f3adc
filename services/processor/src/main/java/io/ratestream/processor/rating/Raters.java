package io.ratestream.processor.rating;

import io.ratestream.actuarial.plan.Coverage;
import io.ratestream.actuarial.statistics.Statistics;
import java.time.LocalDate;
import java.util.Map;

/** The slow, book-wide half of rating: donors' summaries, reporting delays, a map. Called from one thread. */
public interface Raters {
    Rater prepare(Coverage coverage, Map<String, Statistics> book, LocalDate asOf);
}

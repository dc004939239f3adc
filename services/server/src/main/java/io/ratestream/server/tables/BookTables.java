package io.ratestream.server.tables;

import io.ratestream.actuarial.messages.Feedback;
import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.messages.Progress;
import io.ratestream.actuarial.messages.WorkFailedException;
import io.ratestream.actuarial.plan.Coverage;
import io.ratestream.actuarial.rating.Book;
import io.ratestream.actuarial.rating.BookStatistics;
import io.ratestream.actuarial.rating.Rating;
import io.ratestream.actuarial.statistics.Statistics;
import io.ratestream.actuarial.statistics.StatisticsKey;
import io.ratestream.avro.RateTable;
import io.ratestream.processor.publishing.TableMapper;
import io.ratestream.reports.tables.TableListing;
import io.ratestream.reports.tables.TableListing.Withheld;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Rates every territory of a book. */
public final class BookTables {
    private final Feedback feedback;
    private final List<RateTable> tables = new ArrayList<>();
    private final List<Withheld> withheld = new ArrayList<>();
    private final Map<StatisticsKey, RuntimeException> failures = new ConcurrentHashMap<>();

    public BookTables(BookStatistics book, Feedback feedback) {
        this.feedback = feedback;
        for (Coverage coverage : book.plan().coverages()) {
            for (Rating rating : rate(book, coverage)) {
                if (rating instanceof Rating.Rated rated) {
                    tables.add(TableMapper.toAvro(rated.table(), 1));
                } else if (rating instanceof Rating.Withheld none) {
                    withheld.add(new Withheld(none.coverage(), none.territory(), none.reason()));
                }
            }
        }
    }

    public TableListing listing() {
        return new TableListing(tables, withheld);
    }

    /** Warns if there is no table, and throws {@link WorkFailedException} if any fit failed. */
    public void reportFailures() {
        if (tables.isEmpty()) {
            feedback.warn("the fit gave no table. "
                    + (withheld.isEmpty()
                            ? "The files have no exposure, and the plan names no territory."
                            : "The first is withheld for this reason: "
                                    + withheld.get(0).reason() + "."));
        }
        if (!failures.isEmpty()) {
            Map.Entry<StatisticsKey, RuntimeException> first =
                    Collections.min(failures.entrySet(), Map.Entry.comparingByKey());
            throw new WorkFailedException(
                    Numbers.count(failures.size(), "fit") + " failed, first that of " + first.getKey() + ": "
                            + first.getValue(),
                    first.getValue());
        }
    }

    private List<Rating> rate(BookStatistics loaded, Coverage coverage) {
        Map<String, Statistics> statistics = loaded.statistics(coverage);
        Book book = Book.of(loaded.plan(), coverage, statistics, loaded.asOf(), null);
        List<StatisticsKey> keys = book.territories().stream()
                .map(territory -> new StatisticsKey(coverage.name(), territory))
                .toList();
        try (Progress progress = feedback.progress("Rating " + coverage.name(), keys.size())) {
            return keys.parallelStream()
                    .map(key -> {
                        Rating rating = rate(book, key, statistics.getOrDefault(key.territory(), Statistics.EMPTY));
                        progress.add(1);
                        return rating;
                    })
                    .toList();
        }
    }

    /** As in the service, one fit that fails leaves the other tables standing. */
    private Rating rate(Book book, StatisticsKey key, Statistics own) {
        try {
            return book.rate(key.territory(), own);
        } catch (RuntimeException e) {
            failures.put(key, e);
            return new Rating.Withheld(key.coverage(), key.territory(), "the fit failed: " + e);
        }
    }
}

package io.ratestream.server.tables;

import io.ratestream.actuarial.model.Unfittable;
import io.ratestream.actuarial.plan.Coverage;
import io.ratestream.actuarial.plan.Inference;
import io.ratestream.actuarial.rating.Book;
import io.ratestream.actuarial.rating.BookStatistics;
import io.ratestream.actuarial.rating.Fit;
import io.ratestream.actuarial.rating.Rating;
import io.ratestream.actuarial.statistics.Statistics;
import io.ratestream.avro.RateTable;
import io.ratestream.processor.publishing.TableMapper;
import io.ratestream.reports.explain.ExplainedTerritory;
import io.ratestream.reports.tables.BookBalance;
import io.ratestream.reports.tables.TableListing;
import io.ratestream.reports.tables.TableListing.Withheld;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Fits one territory of a book, to explain it. */
public final class TerritoryTables {
    private final BookStatistics statistics;
    private final Map<Coverage, Book> books = new LinkedHashMap<>();

    /** Is shown each fit that succeeds. */
    public interface Inspection {
        void of(Fit fit) throws IOException;
    }

    public TerritoryTables(BookStatistics statistics, List<Coverage> coverages) {
        this.statistics = statistics;
        coverages.forEach(coverage -> books.put(
                coverage,
                Book.of(statistics.plan(), coverage, statistics.statistics(coverage), statistics.asOf(), null)));
    }

    public SortedSet<String> territories() {
        SortedSet<String> known = new TreeSet<>();
        books.values().forEach(book -> known.addAll(book.territories()));
        return known;
    }

    public ExplainedTerritory explain(String territory, Inference inference, Inspection inspection) throws IOException {
        List<RateTable> tables = new ArrayList<>();
        List<Withheld> withheld = new ArrayList<>();
        List<BookBalance> balances = new ArrayList<>();
        for (Map.Entry<Coverage, Book> each : books.entrySet()) {
            Book book = each.getValue();
            if (!book.territories().contains(territory)) {
                continue;
            }
            Map<String, Statistics> all = statistics.statistics(each.getKey());
            Statistics own = all.getOrDefault(territory, Statistics.EMPTY);
            List<RateTable> whole = new ArrayList<>(others(book, all, territory));
            try {
                Fit fit = book.fit(territory, own, inference);
                RateTable table = TableMapper.toAvro(book.table(fit, own), 1);
                tables.add(table);
                whole.add(table);
                inspection.of(fit);
            } catch (Unfittable e) {
                withheld.add(new Withheld(each.getKey().name(), territory, String.valueOf(e.getMessage())));
            }
            balances.addAll(BookBalance.of(whole));
        }
        return new ExplainedTerritory(new TableListing(tables, withheld), balances);
    }

    /** The book's balance needs every other territory's table too. */
    private static List<RateTable> others(Book book, Map<String, Statistics> statistics, String territory) {
        return statistics.entrySet().parallelStream()
                .filter(other -> !other.getKey().equals(territory))
                .map(other -> book.rate(other.getKey(), other.getValue()))
                .flatMap(rating -> rating instanceof Rating.Rated one
                        ? Stream.of(TableMapper.toAvro(one.table(), 1))
                        : Stream.empty())
                .toList();
    }
}

package io.ratestream.reports.explain;

import io.ratestream.avro.RateTable;
import io.ratestream.reports.page.Page;
import io.ratestream.reports.tables.BookBalance;
import java.util.List;
import java.util.function.BiConsumer;

/** A table in words. It reads nothing but tables, so all that it says is there for any consumer. */
final class Explanation {
    /** In the order of printing. A section writes nothing when its subject is not in the table. */
    private static final List<BiConsumer<RateTable, Page>> SECTIONS = List.of(
            // One to a line.
            RateSection::write,
            AdjustmentSection::write,
            BorrowingSection::write,
            MapSection::write,
            CurveSection::write,
            PooledSection::write,
            PosteriorSection::write,
            Explanation::notes);

    private Explanation() {}

    static void write(RateTable table, List<BookBalance> balances, Page page) {
        page.section(table.getTerritory() + ", coverage " + table.getCoverage() + ", as of " + table.getAsOf());
        SECTIONS.forEach(section -> section.accept(table, page));
        balances.stream()
                .filter(book -> book.coverage().equals(table.getCoverage()))
                .forEach(book -> balance(table, book, page));
    }

    private static void balance(RateTable table, BookBalance book, Page page) {
        page.subsection("Balance");
        BookBalance.of(List.of(table)).forEach(own -> page.paragraph(own.book().sentence()));
        if (book.book().territories() > 1) {
            page.table(book.table());
        }
        book.warnings().forEach(page::finding);
    }

    private static void notes(RateTable table, Page page) {
        if (!table.getNotes().isEmpty()) {
            page.subsection("Notes");
            table.getNotes().forEach(page::paragraph);
        }
    }
}

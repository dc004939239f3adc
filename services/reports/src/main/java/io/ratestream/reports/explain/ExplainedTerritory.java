package io.ratestream.reports.explain;

import io.ratestream.avro.RateTable;
import io.ratestream.client.TableKey;
import io.ratestream.reports.page.Page;
import io.ratestream.reports.tables.BookBalance;
import io.ratestream.reports.tables.SavedTables;
import io.ratestream.reports.tables.TableListing;
import io.ratestream.reports.tables.TableListing.Withheld;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** One territory's tables, with the balance of the book under each coverage. */
public record ExplainedTerritory(TableListing listing, List<BookBalance> balances) {
    public static ExplainedTerritory of(SavedTables all, List<String> coverages, String territory) {
        List<RateTable> book = all.all().stream()
                .filter(table -> coverages.contains(table.getCoverage()))
                .toList();
        List<RateTable> tables = new ArrayList<>();
        List<Withheld> withheld = new ArrayList<>();
        for (String coverage : coverages) {
            TableKey key = new TableKey(coverage, territory);
            Optional.ofNullable(all.quoters().get(key)).ifPresent(quoter -> tables.add(quoter.table()));
            Optional.ofNullable(all.withheld().get(key))
                    .ifPresent(reason -> withheld.add(new Withheld(coverage, territory, reason)));
        }
        return new ExplainedTerritory(new TableListing(tables, withheld), BookBalance.of(book));
    }

    public Page page() {
        Page page = new Page();
        listing.tables().forEach(table -> Explanation.write(table, balances, page));
        listing.withheld()
                .forEach(none -> page.section(none.territory() + ", coverage " + none.coverage())
                        .paragraph("Its table is withheld: " + none.reason() + "."));
        return page;
    }
}

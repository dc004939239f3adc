package io.ratestream.reports.tables;

import com.fasterxml.jackson.databind.JsonNode;
import io.ratestream.actuarial.messages.Text;
import io.ratestream.actuarial.table.Judgement;
import io.ratestream.avro.FitStatus;
import io.ratestream.avro.RateTable;
import io.ratestream.client.TableKey;
import io.ratestream.reports.json.Json;
import java.io.PrintWriter;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Tables, and those that cannot be given. As JSON it is what {@code tables --follow} prints. */
public record TableListing(List<RateTable> tables, List<Withheld> withheld) {
    /** A table that cannot be given, and why. */
    public record Withheld(String coverage, String territory, String reason) {
        TableKey key() {
            return new TableKey(coverage, territory);
        }
    }

    private record Balanced(List<RateTable> tables, List<Withheld> withheld, List<BookBalance> balance) {}

    /** A service's tables. A territory whose very first fit failed has no table either, and belongs with the withheld. */
    public static TableListing of(List<RateTable> tables, List<FitStatus> fits) {
        Set<TableKey> rated = tables.stream().map(TableKey::of).collect(Collectors.toSet());
        return new TableListing(
                tables,
                fits.stream()
                        .map(fit -> new Withheld(fit.getCoverage(), fit.getTerritory(), fit.getReason()))
                        .filter(one -> !rated.contains(one.key()))
                        .toList());
    }

    public List<TableKey> keys() {
        return Stream.concat(
                        tables.stream().map(TableKey::of), withheld.stream().map(Withheld::key))
                .toList();
    }

    /** The chosen part, by coverage and territory. */
    public TableListing only(Predicate<TableKey> chosen) {
        return new TableListing(only(tables, TableKey::of, chosen), only(withheld, Withheld::key, chosen));
    }

    /** With the balance of the whole book, whichever of its tables are listed. */
    public JsonNode json(List<BookBalance> balance) {
        return Json.tree(new Balanced(tables, withheld, balance));
    }

    /** Prints an overview, or each table in full if that is asked for or there is only one. */
    public void print(PrintWriter out, boolean inFull) {
        out.print(
                inFull || tables.size() == 1
                        ? tables.stream().map(TableDetail::of).collect(Collectors.joining("\n"))
                        : Overview.of(tables));
        if (!withheld.isEmpty()) {
            out.println(tables.isEmpty() ? "Withheld" : "\nWithheld");
            withheld.forEach(one -> out.println("  " + Text.safe(one.key() + ": " + one.reason())));
        } else if (tables.isEmpty()) {
            out.println("There are no tables yet.");
        }
        out.flush();
    }

    private static <T> List<T> only(List<T> all, Function<T, TableKey> key, Predicate<TableKey> chosen) {
        return all.stream()
                .filter(one -> chosen.test(key.apply(one)))
                .sorted(Comparator.comparing(key))
                .toList();
    }

    /** The notes on judgements and benchmarks that look mistyped, each after its table's name; then absurd levels. */
    public List<String> doubts() {
        Stream<String> mistyped = tables.stream()
                .flatMap(table -> table.getNotes().stream()
                        .filter(note -> note.endsWith(Judgement.CHECK_UNITS))
                        .map(note -> TableKey.of(table) + ": " + note));
        return Stream.concat(mistyped, ExtremeLevels.warnings(tables)).toList();
    }
}

package io.ratestream.intake.tariff;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.actuarial.messages.Cells;
import io.ratestream.actuarial.messages.Feedback;
import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.messages.Progress;
import io.ratestream.intake.files.Column;
import io.ratestream.intake.files.Row;
import io.ratestream.intake.files.RowCounts;
import io.ratestream.intake.files.TableFile;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** A file of risks that is priced whole or not at all, and written back as CSV with columns added. */
public record PricedFile(TableFile file, Feedback feedback) {
    private static final int FAULTS_LISTED = 10;

    /**
     * Prices every row.
     *
     * @throws BadInputException listing the first faults, if any row cannot be priced
     */
    public RowCounts check(Consumer<Row> pricing) {
        List<String> faults = new ArrayList<>();
        RowCounts counts = file.forEach(
                pricing,
                (row, fault) -> {
                    if (faults.size() < FAULTS_LISTED) {
                        faults.add(fault.report());
                    }
                },
                share -> {});
        if (counts.bad() > 0) {
            throw new BadInputException(String.join("\n", faults) + "\n" + Numbers.count(counts.bad()) + " of "
                    + Numbers.count(counts.bad() + counts.read(), "risk") + " cannot be priced, so none was.");
        }
        return counts;
    }

    /** Writes a line for each set of cells that {@code results} gives a row. The rows must have been checked. */
    void write(Writer out, RowCounts checked, List<String> added, Function<Row, List<List<String>>> results)
            throws IOException {
        List<Column> kept = kept(added);
        CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out);
        csv.writeRecord(Stream.concat(kept.stream().map(column -> Cells.text(column.heading())), added.stream())
                .toList());
        try (Progress progress = feedback.progress("Quoting", checked.read())) {
            file.forEach(row -> {
                for (List<String> cells : results.apply(row)) {
                    csv.writeRecord(Stream.concat(
                                    kept.stream().map(column -> Cells.text(row.cell(column))), cells.stream())
                            .toList());
                }
                progress.add(1);
            });
        }
        csv.flush();
    }

    /** Tells of the doubts about the file, and the rows in it that were not risks. */
    public void report(RowCounts counts) {
        counts.warnings().forEach(feedback::warn);
        counts.skipped()
                .forEach((kind, rows) -> feedback.note("Passed over " + Numbers.count(rows, kind + " row") + "."));
    }

    /** Yesterday's quotes are a likely file of risks, and two columns of one name would be read wrongly by someone. */
    private List<Column> kept(List<String> added) {
        List<String> replaced = file.header().stream().filter(added::contains).toList();
        if (!replaced.isEmpty()) {
            feedback.warn("the risks' own " + String.join(", ", replaced) + " gave way to the new figures.");
        }
        return file.columns().stream()
                .filter(column -> !added.contains(column.heading()))
                .toList();
    }

    /** Writes the checked rows with the given columns added, a line for each of a row's prices, and then reports. */
    public <T> void quote(
            Writer out,
            RowCounts checked,
            RiskRows rows,
            Map<String, Function<T, String>> columns,
            Function<Row, List<T>> pricing)
            throws IOException {
        write(
                out,
                checked,
                columns.keySet().stream().map(rows::heading).toList(),
                row -> pricing.apply(row).stream()
                        .map(price -> columns.values().stream()
                                .map(column -> column.apply(price))
                                .toList())
                        .toList());
        report(checked);
    }
}

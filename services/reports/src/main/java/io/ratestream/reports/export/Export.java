package io.ratestream.reports.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.actuarial.messages.Cells;
import io.ratestream.avro.RateTable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.jspecify.annotations.Nullable;

/** The forms of an export. Both have one heading row and the same columns. Neither closes the stream it is given. */
public enum Export {
    CSV("text/csv; charset=utf-8") {
        @Override
        public void write(Iterable<ExportedTable> tables, OutputStream out) throws IOException {
            writeCsv(tables, new OutputStreamWriter(out, UTF_8));
        }
    },

    XLSX("application/vnd.openxmlformats-officedocument.spreadsheetml.sheet") {
        @Override
        public void write(Iterable<ExportedTable> tables, OutputStream out) throws IOException {
            Workbook workbook = new Workbook(out, "ratestream", "1.0");
            Worksheet sheet = workbook.newWorksheet("Rates");
            put(sheet, 0, COLUMNS);
            sheet.range(0, 0, 0, COLUMNS.size() - 1).style().bold().set();
            sheet.freezePane(0, 1);
            List<List<Object>> accuracy = new ArrayList<>();
            int row = 1;
            for (ExportedTable table : tables) {
                for (ExportRow line : table.rows()) {
                    put(sheet, row++, line.cells(table.table()));
                }
                accuracy.add(List.of(table.table().getCoverage(), table.table().getTerritory(), table.largestError()));
                if (accuracy.size() % TABLES_IN_MEMORY == 0) {
                    sheet.flush();
                }
            }
            sheet.finish();
            Worksheet errors = workbook.newWorksheet("Accuracy");
            put(errors, 0, List.of("coverage", "territory", "largest error against a quote"));
            row = 1;
            for (List<Object> line : accuracy) {
                put(errors, row++, line);
            }
            workbook.finish();
        }
    };

    static final List<String> COLUMNS = List.of(
            "coverage",
            "territory",
            "version",
            "asOf",
            "model",
            "factor",
            "level",
            "relativity",
            "lower",
            "upper",
            "exposure",
            "claims",
            "observed");

    private static final int TABLES_IN_MEMORY = 100;

    private final String mediaType;

    Export(String mediaType) {
        this.mediaType = mediaType;
    }

    /** Reads the tables once, and holds few of them at a time. */
    public abstract void write(Iterable<ExportedTable> tables, OutputStream out) throws IOException;

    /** Works out each table's base rates and relativities. */
    public static List<ExportedTable> prepare(List<RateTable> tables) {
        return tables.parallelStream().map(ExportedTable::new).toList();
    }

    /** The form that a file's name asks for. */
    public static Export of(Path file) {
        for (Export format : values()) {
            if (file.toString().toLowerCase(Locale.ROOT).endsWith("." + format.extension())) {
                return format;
            }
        }
        throw new BadInputException("--output must end in .csv or .xlsx");
    }

    public String mediaType() {
        return mediaType;
    }

    public String extension() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** The {@link #CSV} form, as text. */
    public static void writeCsv(Iterable<ExportedTable> tables, Writer out) throws IOException {
        CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out);
        csv.writeRecord(COLUMNS);
        for (ExportedTable table : tables) {
            for (ExportRow row : table.rows()) {
                csv.writeRecord(
                        row.cells(table.table()).stream().map(Export::csvCell).toList());
            }
        }
        csv.flush();
    }

    public static String csvCell(@Nullable Object cell) {
        if (cell instanceof BigDecimal exact) {
            return exact.toPlainString();
        } else if (cell instanceof Double number) {
            return Cells.number(number);
        }
        return cell == null ? "" : Cells.text(cell.toString());
    }

    /** A workbook types its cells, so text needs no guard there. It has no cell for an infinite number. */
    public static void put(Worksheet sheet, int row, List<? extends @Nullable Object> cells) {
        for (int column = 0; column < cells.size(); column++) {
            Object cell = cells.get(column);
            if (cell instanceof Number number && Double.isFinite(number.doubleValue())) {
                sheet.value(row, column, number);
            } else if (cell != null) {
                sheet.value(row, column, cell.toString());
            }
        }
    }
}

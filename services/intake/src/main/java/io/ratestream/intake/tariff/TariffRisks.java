package io.ratestream.intake.tariff;

import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.actuarial.messages.Cells;
import io.ratestream.actuarial.messages.Feedback;
import io.ratestream.actuarial.tariff.RateSheet;
import io.ratestream.actuarial.tariff.Tariff;
import io.ratestream.actuarial.tariff.TariffLine;
import io.ratestream.intake.files.Row;
import io.ratestream.intake.files.RowCounts;
import io.ratestream.intake.files.TableFile;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Prices the rows of a file of risks from a tariff. */
public final class TariffRisks {
    private final Tariff tariff;
    private final String name;
    private final RiskRows rows;

    public record Priced(String coverage, RateSheet.Price price, List<String> cautions) {}

    /** The name says which tariff a fault concerns. */
    public TariffRisks(TableFile file, Tariff tariff, String name, RiskRows.Given given) {
        this.tariff = tariff;
        this.name = name;
        rows = new RiskRows(
                file, new RiskRows.Rated(tariff.territories(), tariff.coverages(), tariff.factors()), given);
    }

    /** Prices a whole file, and writes it back as CSV with the premiums added. */
    public static void quote(Path path, Tariff tariff, String name, RiskRows.Given given, Writer out, Feedback feedback)
            throws IOException {
        List<String> headings = Stream.concat(Stream.of(RiskRows.TERRITORY), tariff.factors().stream())
                .toList();
        List<String> levels =
                tariff.lines().stream().map(TariffLine::level).distinct().toList();
        PricedFile file = new PricedFile(TableFile.open(path, given.files(), headings, levels), feedback);
        TariffRisks risks = new TariffRisks(file.file(), tariff, name, given);
        Map<String, Function<Priced, String>> columns = new LinkedHashMap<>();
        if (risks.rows.addsCoverage()) {
            columns.put(RiskRows.COVERAGE, one -> Cells.text(one.coverage()));
        }
        columns.put("purePremium", one -> Cells.number(one.price().purePremium().doubleValue()));
        columns.put("premium", one -> one.price().premium().toPlainString());
        Cautions cautions = new Cautions();
        RowCounts counts = file.check(row -> risks.price(row).forEach(one -> cautions.add(row, one.cautions())));
        if (cautions.any()) {
            columns.put("caution", one -> Cells.text(String.join("; ", one.cautions())));
        }
        file.quote(out, counts, risks.rows, columns, risks::price);
        cautions.warn(feedback);
    }

    RiskRows rows() {
        return rows;
    }

    /** Prices a row under each of its coverages. Any fault is a bad row. */
    public List<Priced> price(Row row) {
        String territory = rows.territory(row);
        List<Priced> prices = new ArrayList<>();
        for (String coverage : rows.coverages(row)) {
            RateSheet sheet = orBadRow(row, () -> tariff.sheet(coverage, territory));
            Map<String, String> risk = new HashMap<>();
            for (String factor : sheet.factors()) {
                risk.put(factor, rows.value(row, factor, sheet.levels(factor), sheet.takesUnlisted(factor)));
            }
            RateSheet.Price price = orBadRow(row, () -> sheet.price(risk));
            List<String> cautions = new ArrayList<>(rows.filled(row, risk.keySet()));
            cautions.addAll(sheet.cautions(risk));
            prices.add(new Priced(coverage, price, cautions));
        }
        return prices;
    }

    /** The premium of all of a row's coverages. */
    public BigDecimal premium(Row row) {
        return price(row).stream().map(one -> one.price.premium()).reduce(BigDecimal.ZERO, BigDecimal::add);
    }

    private <T> T orBadRow(Row row, Supplier<T> pricing) {
        try {
            return pricing.get();
        } catch (BadInputException e) {
            throw row.bad(e.getMessage() + " (" + name + ")");
        }
    }
}

package io.ratestream.reports.tables;

import io.ratestream.actuarial.messages.Cells;
import io.ratestream.avro.AccountModifier;
import io.ratestream.client.Quote;
import io.ratestream.client.Quoter;
import io.ratestream.client.Rate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A quote as {@code quote} writes it beside its risk.
 *
 * @param cautions those from reading the risk, and then the quote's own
 */
public record QuotedRisk(Quote quote, double modifier, List<String> cautions) {
    public static QuotedRisk of(
            Quoter quoter, Map<String, String> risk, @Nullable AccountModifier account, List<String> fromReading) {
        Quote quote = account == null ? quoter.quote(risk) : quoter.quote(risk, account);
        return new QuotedRisk(
                quote,
                account == null ? 1 : account.getModifier(),
                Stream.concat(fromReading.stream(), quote.cautions().stream()).toList());
    }

    /** The columns that are added, by heading. */
    public static Map<String, Function<QuotedRisk, String>> columns(
            SavedTables tables, boolean addsCoverage, boolean cautioned, boolean modified) {
        Map<String, Function<QuotedRisk, String>> columns = new LinkedHashMap<>();
        if (addsCoverage) {
            columns.put("coverage", one -> Cells.text(one.quote.coverage()));
        }
        columns.put("frequency", one -> cell(one.quote.frequency(), Rate::mean));
        columns.put("severity", one -> cell(one.quote.severity(), Rate::mean));
        columns.put("purePremium", one -> cell(one.quote.purePremium(), Rate::mean));
        columns.put("purePremiumLower", one -> cell(one.quote.purePremium(), Rate::lower));
        columns.put("purePremiumUpper", one -> cell(one.quote.purePremium(), Rate::upper));
        if (tables.all().stream().anyMatch(table -> table.getLoadings() != null)) {
            columns.put("technicalPremium", one -> cell(one.quote.technicalPremium(), Rate::mean));
        }
        if (cautioned) {
            columns.put("caution", one -> Cells.text(String.join("; ", one.cautions)));
        }
        if (modified) {
            columns.put("modifier", one -> Cells.number(one.modifier));
        }
        return columns;
    }

    private static String cell(@Nullable Rate rate, ToDoubleFunction<Rate> part) {
        return rate == null ? "" : Cells.number(part.applyAsDouble(rate));
    }
}

package io.ratestream.intake.tariff;

import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.actuarial.messages.Spelling;
import io.ratestream.actuarial.statistics.StatisticsKey;
import io.ratestream.avro.FactorDefinition;
import io.ratestream.avro.FactorKind;
import io.ratestream.avro.GroupedValue;
import io.ratestream.avro.RateTable;
import io.ratestream.intake.files.Row;
import io.ratestream.intake.files.TableFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;

/** Matches each row of a file of risks to its tables, and reads its factors as those tables define them. */
public final class TableRisks {
    private final Map<StatisticsKey, RateTable> tables = new LinkedHashMap<>();
    private final Map<StatisticsKey, String> withheld;
    private final TableFile file;
    private final RiskRows rows;
    private final IdentityHashMap<FactorDefinition, List<String>> values = new IdentityHashMap<>();

    /**
     * Finds the table of risks in a file.
     *
     * @param withheld the reason for each table that there is not
     */
    public TableRisks(Path path, List<RateTable> all, Map<StatisticsKey, String> withheld, RiskRows.Given given) {
        all.forEach(table -> tables.put(new StatisticsKey(table.getCoverage(), table.getTerritory()), table));
        this.withheld = withheld;
        List<FactorDefinition> definitions =
                all.stream().flatMap(table -> table.getFactors().stream()).toList();
        List<String> factors =
                definitions.stream().map(FactorDefinition::getName).distinct().toList();
        List<String> territories = names(StatisticsKey::territory);
        Set<String> known = new LinkedHashSet<>(territories);
        definitions.forEach(factor -> known.addAll(values(factor)));
        file = TableFile.open(
                path,
                given.files(),
                Stream.concat(Stream.of(RiskRows.TERRITORY), factors.stream()).toList(),
                known);
        rows = new RiskRows(file, new RiskRows.Rated(territories, names(StatisticsKey::coverage), factors), given);
    }

    public TableFile file() {
        return file;
    }

    public RiskRows rows() {
        return rows;
    }

    /** Prices a row under each of its coverages. A {@link BadInputException} from the pricing makes it a bad row. */
    public <T> List<T> price(Row row, BiFunction<RateTable, Map<String, String>, T> pricing) {
        String territory = rows.territory(row);
        List<T> prices = new ArrayList<>();
        for (String coverage : rows.coverages(row)) {
            StatisticsKey key = new StatisticsKey(coverage, territory);
            RateTable table = tables.get(key);
            if (table == null) {
                String reason = withheld.get(key);
                throw row.bad("there is no table for " + Spelling.quote(key.toString())
                        + (reason == null ? "" : ", which is withheld: " + reason));
            }
            Map<String, String> risk = new HashMap<>();
            for (FactorDefinition factor : table.getFactors()) {
                risk.put(
                        factor.getName(),
                        rows.value(
                                row,
                                factor.getName(),
                                values.computeIfAbsent(factor, TableRisks::values),
                                factor.getUnseen() != null));
            }
            try {
                prices.add(pricing.apply(table, risk));
            } catch (BadInputException e) {
                throw row.bad(String.valueOf(e.getMessage()));
            }
        }
        return prices;
    }

    /** The names that a risk may give; none for a numeric factor. */
    private static List<String> values(FactorDefinition factor) {
        return factor.getKind() != FactorKind.LEVELS
                ? List.of()
                : Stream.concat(
                                factor.getLevels().stream(),
                                factor.getGrouped().stream().map(GroupedValue::getValue))
                        .toList();
    }

    private List<String> names(Function<StatisticsKey, String> part) {
        return Stream.concat(tables.keySet().stream(), withheld.keySet().stream())
                .map(part)
                .distinct()
                .sorted()
                .toList();
    }
}

package io.ratestream.reports.explain;

import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.messages.TextTable;
import io.ratestream.avro.Estimate;
import io.ratestream.avro.FactorDefinition;
import io.ratestream.avro.RateModel;
import io.ratestream.avro.RateTable;
import io.ratestream.avro.Relativity;
import io.ratestream.reports.page.Page;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The levels of a pooled factor that matter most: those with most exposure, and the highest and lowest. */
final class PooledSection {
    private static final int MOST_EXPOSED = 5;
    private static final int AT_EACH_END = 3;

    private PooledSection() {}

    static void write(RateTable table, Page page) {
        for (FactorDefinition factor : table.getFactors()) {
            if (factor.getUnseen() != null) {
                write("Frequency", table.getFrequency(), factor, page);
                write("Severity", table.getSeverity(), factor, page);
            }
        }
    }

    private static void write(String part, @Nullable RateModel model, FactorDefinition factor, Page page) {
        if (model == null) {
            return;
        }
        List<Relativity> levels = model.getRelativities().stream()
                .filter(row -> row.getFactor().equals(factor.getName())
                        && !factor.getUnseen().equals(row.getLevel()))
                .sorted(Comparator.comparingDouble(row -> -row.getRelativity().getMean()))
                .toList();
        if (levels.isEmpty()) {
            return;
        }
        List<Relativity> exposed = levels.stream()
                .filter(level -> level.getExposure() > 0)
                .sorted(Comparator.comparingDouble(level -> -level.getExposure()))
                .limit(MOST_EXPOSED)
                .toList();
        TextTable rows = new TextTable().left(factor.getName()).right("Relativity", "95% interval", "Years", "Claims");
        IntStream.range(0, levels.size())
                .filter(i -> i < AT_EACH_END || i >= levels.size() - AT_EACH_END || exposed.contains(levels.get(i)))
                .mapToObj(levels::get)
                .forEach(level -> rows.row(cells(level)));
        page.subsection(part + ": the pooled levels of " + factor.getName())
                .paragraph(factor.getName() + " has " + Numbers.count(levels.size(), "level")
                        + ". The less experience a level has, the closer it is drawn to 1, the relativity of a level"
                        + " never seen. These are the highest, the lowest and any with most exposure here.")
                .table(rows)
                .note("Years and claims are the territory's own. The relativities also rest on what it borrows.");
    }

    private static List<String> cells(Relativity level) {
        Estimate relativity = level.getRelativity();
        return List.of(
                level.getLevel(),
                Numbers.fixed(relativity.getMean(), 3),
                Numbers.fixed(relativity.getLower(), 2) + " to " + Numbers.fixed(relativity.getUpper(), 2),
                Numbers.fixed(level.getExposure(), 0),
                Numbers.fixed(level.getClaims(), 0));
    }
}

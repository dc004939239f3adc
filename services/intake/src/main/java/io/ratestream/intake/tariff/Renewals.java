package io.ratestream.intake.tariff;

import io.ratestream.actuarial.messages.Cells;
import io.ratestream.actuarial.tariff.Dislocation;
import io.ratestream.actuarial.tariff.Tariff;
import io.ratestream.intake.files.Row;
import io.ratestream.intake.files.RowCounts;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The policies in force, priced under the current tariff and a proposed one. */
public final class Renewals {
    private final PricedFile inForce;
    private final TariffRisks before;
    private final TariffRisks after;
    private final Dislocation dislocation;
    private final RowCounts counts;
    private final Fills fills = new Fills();

    /** Adds every policy to the dislocation. */
    public Renewals(
            PricedFile inForce, Tariff current, Tariff proposed, RiskRows.Given given, Dislocation dislocation) {
        this.inForce = inForce;
        this.dislocation = dislocation;
        before = new TariffRisks(inForce.file(), current, "the current tariff", given);
        after = new TariffRisks(inForce.file(), proposed, "the new tariff", given);
        counts = inForce.check(this::add);
        fills.warn(inForce);
    }

    private void add(Row row) {
        BigDecimal now = before.premium(row);
        if (now.signum() <= 0) {
            throw row.bad("its current premium rounds to 0, so no change can be stated");
        }
        dislocation.add(after.rows().territory(row), now, after.premium(row));
        // The new tariff's factors are the tables', and those were counted when it was balanced.
        List<String> counted = after.rows().filled(row);
        fills.add(before.rows().filled(row).stream()
                .filter(one -> !counted.contains(one))
                .toList());
    }

    /** Writes each policy with its current, proposed and capped premium, as CSV. */
    public void writeTo(Path file) throws IOException {
        List<String> headings = Stream.of("currentPremium", "proposedPremium", "change", "cappedPremium")
                .map(after.rows()::heading)
                .toList();
        try (Writer out = Files.newBufferedWriter(file)) {
            inForce.write(out, counts, headings, row -> {
                BigDecimal now = before.premium(row);
                BigDecimal next = after.premium(row);
                return List.of(List.of(
                        now.toPlainString(),
                        next.toPlainString(),
                        Cells.number(Math.rint(1e6 * Dislocation.change(now, next)) / 1e6),
                        dislocation.capped(now, next).toPlainString()));
            });
        }
    }
}

package io.ratestream.intake.mapping;

import io.ratestream.actuarial.ledger.Admission;
import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.intake.files.Column;
import io.ratestream.intake.files.Row;
import io.ratestream.intake.files.Table;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Currency;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads money from cells into minor units, and counts the amounts that had to be rounded or lack a part. */
final class Amounts {
    private static final BigDecimal LARGEST = BigDecimal.valueOf(Admission.LARGEST_AMOUNT);

    private final Currency currency;
    private long rounded;
    private long partial;

    Amounts(Currency currency) {
        this.currency = currency;
    }

    /** The amount, rounded half to even; absent if the cell is. */
    @Nullable
    Long read(Row row, @Nullable Column column) {
        if (column == null || row.isMissing(column)) {
            return null;
        }
        BigDecimal exact = row.money(column, currency).movePointRight(currency.getDefaultFractionDigits());
        if (exact.abs().compareTo(LARGEST) > 0) {
            throw row.bad(column, "the amount is too large");
        }
        BigDecimal whole = exact.setScale(0, RoundingMode.HALF_EVEN);
        rounded += whole.compareTo(exact) == 0 ? 0 : 1;
        return whole.longValueExact();
    }

    /** The sum of parts such as paid and reserve; absent only if they all are. */
    @Nullable
    Long sum(Row row, List<Column> columns) {
        Long sum = null;
        boolean lacksPart = false;
        for (Column column : columns) {
            Long part = read(row, column);
            // An empty cell or a dash is how a ledger writes nothing paid. A word says that the amount is not known.
            lacksPart |= part == null && row.cell(column).chars().anyMatch(c -> c == '?' || Character.isLetter(c));
            if (part != null) {
                sum = sum == null ? part : Long.valueOf(sum + part);
                if (Math.abs(sum) > Admission.LARGEST_AMOUNT) {
                    throw row.bad(column, "the amount is too large");
                }
            }
        }
        partial += sum != null && lacksPart ? 1 : 0;
        return sum;
    }

    List<String> warnings(Table table) {
        List<String> warnings = new ArrayList<>();
        if (rounded > 0) {
            warnings.add(table.shortName() + ": " + Numbers.count(rounded, "amount") + " had more decimals than "
                    + currency + " has, and were rounded.");
        }
        if (partial > 0) {
            warnings.add(table.shortName() + ": " + Numbers.count(partial, "amount")
                    + " had a part marked as unknown, which counts as zero.");
        }
        return warnings;
    }
}

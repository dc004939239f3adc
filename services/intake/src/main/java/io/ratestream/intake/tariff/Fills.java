package io.ratestream.intake.tariff;

import io.ratestream.actuarial.messages.Numbers;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Counts the rows in which the plan's number stood in for a missing one. */
public final class Fills {
    private final Map<String, Long> rows = new TreeMap<>();

    /** Takes one row's {@linkplain RiskRows#filled cautions}. */
    public void add(List<String> filled) {
        filled.forEach(caution -> rows.merge(caution, 1L, Long::sum));
    }

    public void warn(PricedFile priced) {
        rows.forEach((caution, count) -> priced.feedback()
                .warn(priced.file().name() + ", " + Numbers.count(count, "row") + ": " + caution + "."));
    }
}

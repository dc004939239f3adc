package io.ratestream.intake.tariff;

import io.ratestream.actuarial.messages.Feedback;
import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.intake.files.Row;
import java.util.List;

/** Counts the doubtful prices of a file of risks. */
public final class Cautions {
    private long count;
    private String first = "";

    public void add(Row row, List<String> cautions) {
        if (!cautions.isEmpty() && count++ == 0) {
            first = "line " + row.line() + ": " + cautions.get(0);
        }
    }

    public boolean any() {
        return count > 0;
    }

    public void warn(Feedback feedback) {
        if (any()) {
            feedback.warn(
                    Numbers.count(count, "price") + " with a caution; see that column. The first is on " + first + ".");
        }
    }
}

package io.ratestream.reports.accounts;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.ratestream.actuarial.accounts.Credibility;
import io.ratestream.actuarial.accounts.Scheme;
import io.ratestream.actuarial.messages.Cells;
import io.ratestream.actuarial.messages.Numbers;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;

/** Writes modifiers as CSV, a row for each account and coverage. */
final class ModifierFile {
    private static final MathContext DIGITS = new MathContext(8);

    private final CsvWriter csv;

    ModifierFile(Writer out) {
        csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out);
        csv.writeRecord(
                "account",
                "coverage",
                "actual",
                "expected",
                "credibility",
                "frequencyModifier",
                "severityModifier",
                "modifier",
                "lower",
                "upper");
    }

    void add(String account, String coverage, Scheme.Result result) {
        List<String> cells = new ArrayList<>(List.of(Cells.text(account), Cells.text(coverage)));
        DoubleStream.of(
                        result.actual(),
                        result.expected(),
                        result.credibility(),
                        result.frequencyModifier(),
                        result.severityModifier(),
                        result.modifier(),
                        result.lower(),
                        result.upper())
                .forEach(value -> cells.add(Cells.number(new BigDecimal(value, DIGITS).doubleValue())));
        csv.writeRecord(cells);
    }

    void flush() {
        try {
            csv.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** What was learned of one coverage, in a sentence. */
    static String summary(String coverage, int accounts, Scheme scheme) {
        Credibility credibility = scheme.credibility();
        return coverage + ": " + Numbers.count(accounts, "account") + " differ from the tariff by "
                + Numbers.percent(Math.sqrt(credibility.variance()), 0) + " in frequency (variance "
                + Numbers.fixed(credibility.variance(), 3) + ") and "
                + Numbers.percent(Math.sqrt(credibility.sizeVariance()), 0) + " in severity. Fading "
                + Numbers.fixed(credibility.fading(), 3) + " a year, balance " + Numbers.fixed(scheme.balance(), 3)
                + "."
                + (scheme.plausibleVariance() > 2 * credibility.variance()
                        ? " The book cannot rule out differences of "
                                + Numbers.percent(Math.sqrt(scheme.plausibleVariance()), 0)
                                + " in frequency, so the intervals allow for them."
                        : "");
    }
}

package io.ratestream.actuarial.experience;

import static io.ratestream.actuarial.event.ClaimStatus.CLOSED;
import static io.ratestream.actuarial.event.ClaimStatus.OPEN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.ratestream.actuarial.rating.Book;
import io.ratestream.actuarial.rating.Fit;
import io.ratestream.actuarial.rating.Fitter;
import io.ratestream.actuarial.rating.Models;
import io.ratestream.actuarial.rating.Rating;
import io.ratestream.actuarial.rating.Territory;
import io.ratestream.actuarial.table.Coefficient;
import io.ratestream.actuarial.table.RateTable;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;

class AdjustedTableTest {
    private static final LocalDate START = LocalDate.of(2023, 1, 1);

    /** A claim a day, with delays of up to 60 days, each settled 100 days after its report at up to twice its reserve. */
    private static SmallBook daily(String experience, int days) {
        SmallBook book = new SmallBook(experience).policy("p", START.toString(), "2030-01-01");
        for (int day = 0; day < days; day++) {
            String loss = START.plusDays(day).toString();
            int delay = day * 37 % 61;
            LocalDate report = START.plusDays((long) day + delay);
            book.claim("c" + day, 0, "p", loss, report.toString(), report.toString(), OPEN, 1000);
            if (day + delay + 100 < days) {
                book.claim(
                        "c" + day,
                        1,
                        "p",
                        loss,
                        report.toString(),
                        report.plusDays(100).toString(),
                        CLOSED,
                        1000 + day * 83L % 1000);
            }
        }
        return book;
    }

    private static RateTable table(SmallBook book, int days) {
        Book valued =
                Book.of(book.plan, book.plan.coverages().get(0), book.statistics(), START.plusDays(days - 1L), null);
        return ((Rating.Rated) valued.rate("all", book.own())).table();
    }

    @Test
    void theErrorsOfLearnedPatternsWidenTheLevels() {
        SmallBook book = daily("", 240);
        RateTable table = table(book, 240);
        Models models = Models.of(book.plan.coverages().get(0));
        Territory own = models.reduce(
                "all",
                book.own().digest(),
                book.valuation(table.asOf().toString()).value(book.own()));
        Fit exact = new Fitter(models, List.of(own)).fit(own, book.plan.borrowing(), book.plan.inference());

        assertWidened(
                exact.frequency().posterior().coefficients().get(0),
                table.frequency().coefficients().get(0),
                table.adjustments().frequencyLogSd());
        assertWidened(
                exact.severity().posterior().coefficients().get(0),
                table.severity().coefficients().get(0),
                table.adjustments().severityLogSd());
    }

    private static void assertWidened(Coefficient exact, Coefficient published, double added) {
        assertThat(added).isBetween(0.005, 0.05);
        assertThat(published.sd()).isCloseTo(Math.hypot(exact.sd(), added), withinPercentage(1e-6));
        assertThat(published.upper() - published.lower()).isGreaterThan(exact.upper() - exact.lower());
    }

    @Test
    void aBookOldEnoughToLearnFromNeedsNoCaution() {
        assertThat(table(daily("", 400), 400).notes()).isEmpty();
    }

    @Test
    void aBookTooYoungToLearnFromSaysSo() {
        assertThat(table(daily("", 20), 20).notes())
                .anyMatch(note -> note.startsWith("Late reports are not allowed for"))
                .anyMatch(note -> note.startsWith("Open claims are taken at their stated amounts"));
        assertThat(table(daily("", 80), 80).notes()).anyMatch(note -> note.contains("longest reporting delays"));
    }

    @Test
    void statedPatternsNeedNoCautionAndAddNoError() {
        RateTable table = table(daily("lateReports: {mean: 30 days}, development: {factors: {0d: 1.5}}", 20), 20);
        assertThat(table.notes()).isEmpty();
        assertThat(table.adjustments().frequencyLogSd()).isZero();
        assertThat(table.adjustments().unreported().claims().lower()).isPositive();
    }

    @Test
    void exposureThatNoTrendCanReachIsPointedOut() {
        SmallBook book =
                new SmallBook("trend: {frequency: 2%}").earned("p", 12, null).closed("p", null, null, 100);
        assertThat(table(book, 1).notes()).anyMatch(note -> note.startsWith("12.0 years of exposure have neither"));
    }
}

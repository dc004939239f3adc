package io.ratestream.actuarial.rating;

import io.ratestream.actuarial.borrowing.Summary;
import io.ratestream.actuarial.experience.Experience;
import io.ratestream.actuarial.model.Part;
import io.ratestream.actuarial.model.Regression;
import io.ratestream.actuarial.plan.Coverage;
import io.ratestream.actuarial.plan.SeveritySpec;
import io.ratestream.actuarial.severity.Capping;
import org.jspecify.annotations.Nullable;

/** A coverage's regressions. */
public record Models(
        Coverage coverage, Regression frequency, @Nullable Regression severity) {

    public static Models of(Coverage coverage) {
        SeveritySpec amounts = coverage.severity();
        return new Models(
                coverage,
                new Regression(
                        Part.FREQUENCY,
                        Families.of(coverage.frequency()),
                        coverage.frequency().prior()),
                amounts == null ? null : new Regression(Part.SEVERITY, Families.of(amounts), amounts.prior()));
    }

    public Territory reduce(String name, String digest, Experience experience) {
        SeveritySpec amounts = coverage.severity();
        Summary costs = severity == null || amounts == null
                ? null
                : new Summary(severity, name, digest, Capping.of(amounts).apply(experience));
        return new Territory(name, digest, experience, new Summary(frequency, name, digest, experience), costs);
    }
}

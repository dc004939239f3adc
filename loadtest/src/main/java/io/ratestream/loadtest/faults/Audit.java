package io.ratestream.loadtest.faults;

import io.ratestream.actuarial.plan.Plan;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;

/** Stops the load, and holds the service to all that it promises. */
record Audit(Plan plan, LocalDate asOf, Site site, Traffic traffic, Watch watch) {
    private static final int MOST_TOLD = 20;

    /** Returns what the service was found to agree with, or throws with each problem on a line. */
    Expectation pass() throws InterruptedException {
        Expectation expected = Expectation.of(plan, asOf, traffic.stop());
        List<String> differences = new ArrayList<>();
        try {
            site.await(
                    "the statistics and modifiers of files",
                    () -> watch.differencesFrom(expected).isEmpty());
        } catch (IllegalStateException never) {
            differences.add(String.valueOf(never.getMessage()));
            differences.addAll(watch.differencesFrom(expected));
        }
        List<String> problems = new ArrayList<>(watch.violations(site.patience));
        problems.addAll(differences);
        if (!problems.isEmpty()) {
            throw new IllegalStateException(
                    String.join("\n", problems.subList(0, Math.min(MOST_TOLD, problems.size()))));
        }
        return expected;
    }
}

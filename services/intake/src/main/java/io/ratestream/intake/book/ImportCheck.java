package io.ratestream.intake.book;

import io.ratestream.actuarial.event.Event;
import io.ratestream.actuarial.ledger.Ledger;
import io.ratestream.actuarial.messages.Feedback;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Checks every row of files that are to be published. */
public final class ImportCheck {
    /** Up to so many events are also put through a ledger here, to show conflicts before they are published. */
    private static final int MOST_EVENTS_SETTLED = 1_000_000;

    private @Nullable Ledger ledger;

    private long checked;

    private ImportCheck() {}

    /** Warns of what is doubtful, and returns the files' totals. */
    public static Reconciliation of(EventFiles files, Feedback feedback) {
        ImportCheck check = new ImportCheck();
        Reading reading = files.check(() -> check.checker(files));
        Ledger settled = check.ledger;
        Reconciliation reconciliation = new Reconciliation(
                files.plan(), reading, settled == null ? null : Settlement.of(files.plan(), settled));
        if (settled == null) {
            feedback.note(
                    "These files are too large to be matched here; 'ratestream status' shows held claims and conflicts.");
        }
        files.warningsForImport().forEach(feedback::warn);
        reconciliation.warn(feedback);
        return reconciliation;
    }

    private Consumer<Event> checker(EventFiles files) {
        Consumer<Event> admission = files.admission();
        ledger = new Ledger(files.plan());
        checked = 0;
        return event -> {
            if (++checked > MOST_EVENTS_SETTLED) {
                ledger = null;
            }
            if (ledger == null) {
                admission.accept(event);
            } else {
                ledger.add(event);
            }
        };
    }
}

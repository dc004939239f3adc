package io.ratestream.cli.compare;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ratestream.actuarial.plan.Coverage;
import io.ratestream.cli.intake.LoadedBook;
import io.ratestream.cli.report.Sheet;
import io.ratestream.cli.terminal.Terminal;
import java.util.List;
import java.util.Optional;

/** A further comparison that some plans call for, shown after those of frequency and severity. */
interface Extension {

    /** In the order in which they are shown. */
    List<Extension> ALL = List.of(new MapExtension());

    /** Nothing when the plan gives this comparison no ground. */
    Optional<Result> run(LoadedBook book, Coverage coverage, Terminal terminal);

    /** What an extension found. */
    interface Result {

        /** Writes a section, for the terminal and for the report. */
        void write(Sheet sheet);

        /** Adds a field to the coverage's JSON. */
        void addTo(ObjectNode coverage);
    }
}

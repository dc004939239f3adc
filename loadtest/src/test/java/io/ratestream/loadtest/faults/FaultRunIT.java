package io.ratestream.loadtest.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

class FaultRunIT {
    /** A lighter load and a shorter session than the full run, and one kill fewer. The checks are the same. */
    @Test
    void everyKindOfFaultLeavesTheStatisticsOfFitAndRisingVersions() {
        StringWriter output = new StringWriter();
        PrintWriter writer = new PrintWriter(output, true);
        int exit = new CommandLine(new FaultRun())
                .setOut(writer)
                .setErr(writer)
                .execute(
                        "--rate=200",
                        "--territories=4",
                        "--session-timeout=6",
                        "--faults=KILL_MID_FIT,BROKER,REGISTRY,WIPE,PAUSE,ADD");
        System.out.print(output);
        assertThat(exit).as(output.toString()).isZero();
        assertThat(output.toString()).contains("equal those of fit");
    }
}

package io.ratestream.loadtest.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

class FaultRunIT {
    /** A light load, and one fault each of an instance, the brokers, the network and the data. The checks are the same. */
    @Test
    void faultsLeaveTheFiguresOfFilesAndOneContentForEachVersion() {
        StringWriter output = new StringWriter();
        PrintWriter writer = new PrintWriter(output, true);
        int exit = new CommandLine(new FaultRun())
                .setOut(writer)
                .setErr(writer)
                .execute(
                        "--rate=20",
                        "--territories=2",
                        "--partitions=1",
                        "--back-to-back",
                        "--set=commit.interval.ms=800",
                        "--faults=KILL,COORDINATOR,ISOLATE,RESTORE");
        System.out.print(output);
        assertThat(exit).as(output.toString()).isZero();
        assertThat(output.toString()).contains("equal those of fit");
    }
}

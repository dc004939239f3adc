package io.ratestream.reports.launch;

import static org.assertj.core.api.Assertions.assertThat;

import io.ratestream.avro.Estimate;
import org.junit.jupiter.api.Test;

class LaunchChartTest {
    @Test
    void anIntervalIsDrawnAgainstTheTruthAndMarkedWhereItLeavesTheAxis() {
        LaunchChart chart = new LaunchChart(100);
        assertThat(chart.drawn(new Estimate(90.0, 80.0, 110.0)).strip()).isEqualTo("---o---|---");
        assertThat(chart.drawn(new Estimate(70.0, 10.0, 900.0)))
                .startsWith("<--")
                .endsWith("-->");
    }
}

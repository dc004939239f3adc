package io.ratestream.actuarial.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChainDiagnosticsTest {

    // R's posterior 1.4.0 (rhat, ess_bulk, ess_tail, mcse_mean) and stats::acf at lag 2.
    @ParameterizedTest
    @CsvSource({
        "0.7,  0,   1.0085370379, 355.31605623, 878.01600541, 0.0212609838, 0.4588432006",
        "-0.4, 0,   0.9995235476, 5579.1335259, 1962.6156789, 0.0042350691, 0.1356270611",
        "0.5,  0.1, 1.0825737741, 36.433744848, 194.53050286, 0.0568004052, 0.2211868310"
    })
    void matchesThePosteriorPackage(
            double coefficient, double gap, double rHat, double bulk, double tail, double error, double lagTwo) {
        var random = new Lehmer();
        double[][] trace = new double[4][];
        Arrays.setAll(trace, chain -> random.autoregression(500, coefficient, gap * chain));

        var diagnostics = ChainDiagnostics.of(trace);

        assertThat(diagnostics.rHat()).isCloseTo(rHat, within(1e-9));
        assertThat(diagnostics.effectiveSize()).isCloseTo(bulk, within(1e-6));
        assertThat(diagnostics.tailEffectiveSize()).isCloseTo(tail, within(1e-6));
        assertThat(diagnostics.monteCarloError()).isCloseTo(error, within(1e-9));
        assertThat(diagnostics.autocorrelation().get(2)).isCloseTo(lagTwo, within(1e-9));
    }

    @Test
    void chainsThatNeverMoveFailWithoutNaN() {
        var diagnostics = ChainDiagnostics.of(new double[2][50]);

        assertThat(diagnostics.rHat()).isInfinite();
        assertThat(diagnostics.effectiveSize()).isZero();
        assertThat(diagnostics.stationarity()).noneMatch(HeidelbergerWelch::stationary);
        assertThat(diagnostics.toString()).doesNotContain("NaN");
    }

    // The three cases below are R's coda 0.19.4, heidel.diag.
    @Test
    void aStationaryChainPassesWhole() {
        var test = heidelbergerWelch(i -> 0);

        assertThat(test.precise()).isTrue();
        assertThat(test.discarded()).isZero();
        assertThat(test.pValue()).isCloseTo(0.626864116508, within(1e-5));
        assertThat(test.halfWidth()).isCloseTo(0.0449758252371, within(1e-9));
    }

    @Test
    void aSlowStartIsDiscarded() {
        var test = heidelbergerWelch(i -> 1.5 * Math.exp(-i / 80.0));

        assertThat(test.discarded()).isEqualTo(200);
        assertThat(test.pValue()).isCloseTo(0.358594230677, within(1e-5));
        assertThat(test.mean()).isCloseTo(2.00602809868, within(1e-9));
    }

    @Test
    void aDriftingChainFails() {
        var test = heidelbergerWelch(i -> i / 1000.0);

        assertThat(test.stationary()).isFalse();
        assertThat(test.pValue()).isCloseTo(0.00250067341397, within(1e-5));
    }

    private static HeidelbergerWelch heidelbergerWelch(IntToDoubleFunction drift) {
        double[] chain = new Lehmer().autoregression(1000, 0.6, 2);
        Arrays.setAll(chain, i -> chain[i] + drift.applyAsDouble(i));
        return HeidelbergerWelch.of(chain);
    }
}

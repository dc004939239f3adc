package io.ratestream.actuarial.inference;

import java.util.stream.DoubleStream;

/** The minimal standard generator, whose stream R repeats with {@code s <- (s * 16807) %% 2147483647} from s = 1. */
final class Lehmer {

    private long state = 1;

    double next() {
        state = state * 16807 % 2147483647;
        return state / 2147483647.0;
    }

    DoubleStream uniforms(int count) {
        return DoubleStream.generate(this::next).limit(count);
    }

    /** Returns an AR(1) series with uniform innovations on (−0.5, 0.5). */
    double[] autoregression(int length, double coefficient, double level) {
        double[] series = new double[length];
        double value = 0;
        for (int i = 0; i < length; i++) {
            value = coefficient * value + next() - 0.5;
            series[i] = value + level;
        }
        return series;
    }
}

package io.ratestream.actuarial.families;

import java.util.List;

/** One segment with its claims' amounts. */
record Policy(boolean business, int power, double years, List<Double> amounts) {

    /** The linear predictor of Use + Power + Use:Power. */
    double predictor(double[] parameters) {
        return parameters[0] + power * parameters[2] + (business ? parameters[1] + power * parameters[3] : 0);
    }
}

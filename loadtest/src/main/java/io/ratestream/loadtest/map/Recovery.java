package io.ratestream.loadtest.map;

import io.ratestream.actuarial.table.Coefficient;
import io.ratestream.actuarial.table.MapEffects;
import io.ratestream.actuarial.table.RateModel;
import java.util.List;
import java.util.Objects;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/** How well estimated effects match the true ones, over any number of books. */
final class Recovery {
    private final SimpleRegression agreement = new SimpleRegression();
    private long covered;

    static MapEffects effects(RateModel model) {
        return Objects.requireNonNull(model.map());
    }

    void add(List<Coefficient> estimates, List<Double> truth) {
        if (estimates.size() != truth.size()) {
            throw new IllegalStateException(estimates.size() + " effects were estimated, of " + truth.size());
        }
        for (int i = 0; i < truth.size(); i++) {
            Coefficient estimate = estimates.get(i);
            agreement.addData(estimate.mean(), truth.get(i));
            covered += estimate.lower() <= truth.get(i) && truth.get(i) <= estimate.upper() ? 1 : 0;
        }
    }

    /** The share of 95% intervals that hold the truth. */
    double coverage() {
        return (double) covered / agreement.getN();
    }

    double correlation() {
        return agreement.getR();
    }

    boolean isCalibrated() {
        return coverage() >= 0.90 && coverage() <= 0.98;
    }
}

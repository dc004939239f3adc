package io.ratestream.actuarial.frequency;

import io.ratestream.actuarial.experience.Experience;
import io.ratestream.actuarial.model.Design;
import io.ratestream.actuarial.model.ExponentialSum;
import io.ratestream.actuarial.model.Likelihood;
import io.ratestream.actuarial.model.Rows;
import io.ratestream.actuarial.plan.FrequencySpec;

/** Claims ~ Poisson(exposure × exp(x'β)). A cell's exposure and claims are sufficient, however it is segmented. */
public final class Poisson implements CountFamily {
    private final Design design;

    public Poisson(FrequencySpec spec) {
        this.design = Design.of(spec.terms());
    }

    @Override
    public Design design() {
        return design;
    }

    @Override
    public Counts counts(Rows rows, int row, double exposure, double[] parameters) {
        return Counts.poisson(exposure * Math.exp(rows.mean(row, parameters)));
    }

    @Override
    public InterceptPrior interceptPrior() {
        return InterceptPrior.LOG_FREQUENCY;
    }

    @Override
    public Likelihood likelihood(Experience experience) {
        Rows.Builder rows = new Rows.Builder(design);
        double[] claims = new double[experience.cells().size()];
        double[] exposure = new double[claims.length];
        for (Experience.CellCount cell : experience.cells()) {
            int row = rows.row(cell.cell());
            claims[row] += cell.claims();
            exposure[row] += cell.exposure();
        }
        return new ExponentialSum(design, rows.build(), 1, claims, exposure);
    }
}

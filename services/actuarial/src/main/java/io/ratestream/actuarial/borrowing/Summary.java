package io.ratestream.actuarial.borrowing;

import io.ratestream.actuarial.experience.Experience;
import io.ratestream.actuarial.model.Family;
import io.ratestream.actuarial.model.Likelihood;
import io.ratestream.actuarial.model.Regression;
import io.ratestream.actuarial.model.Support;
import io.ratestream.actuarial.model.Unfittable;
import io.ratestream.actuarial.table.Donor;
import java.lang.ref.SoftReference;
import java.util.Optional;

/** One territory's experience, reduced once for one regression. It serves both its own fit and all its borrowers. */
public final class Summary {
    private final String territory;
    private final String digest;
    private final Experience experience;
    private final Support support;
    private final Family family;
    private final Once<double[]> mode;
    private final Once<Optional<double[]>> ownRates;
    private SoftReference<Likelihood> likelihood = new SoftReference<>(null);

    /**
     * Reduces a territory's experience.
     *
     * @param digest of the statistics behind the experience
     * @param experience its losses already capped
     */
    public Summary(Regression regression, String territory, String digest, Experience experience) {
        this.territory = territory;
        this.digest = digest;
        this.experience = experience;
        this.support = Support.of(regression.design(), regression.part(), experience);
        this.family = regression.family();
        this.mode = new Once<>(() -> regression.roughMode(likelihood(), support, regression.start(support)));
        this.ownRates = new Once<>(() -> standAlone(regression));
    }

    public String territory() {
        return territory;
    }

    public Experience experience() {
        return experience;
    }

    public Support support() {
        return support;
    }

    /** It is the largest part of a book of many cells, so it is let go when memory is short, and made again. */
    public synchronized Likelihood likelihood() {
        Likelihood known = likelihood.get();
        if (known == null) {
            known = family.likelihood(experience);
            likelihood = new SoftReference<>(known);
        }
        return known;
    }

    /** The account of what this territory lent at these powers. */
    Donor lent(double power, double relativityPower) {
        return new Donor(territory, support.claims(), support.exposure(), power, relativityPower);
    }

    String digest() {
        return digest;
    }

    /** The mode of this experience alone, under the weak prior. */
    double[] mode() {
        return mode.get();
    }

    /** The quoting coefficients at the mode of this experience alone, if it has one. */
    Optional<double[]> ownRates() {
        return ownRates.get();
    }

    private Optional<double[]> standAlone(Regression regression) {
        try {
            return Optional.of(regression.quoted(mode(), likelihood()));
        } catch (Unfittable e) {
            return Optional.empty();
        }
    }
}

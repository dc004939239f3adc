package io.ratestream.actuarial.accounts;

import io.ratestream.actuarial.encoding.ByteReader;
import io.ratestream.actuarial.encoding.ByteWriter;
import io.ratestream.actuarial.numerics.Matrices;
import io.ratestream.actuarial.plan.AccountsSpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;

/**
 * What one pass over some accounts shows of the book. Surveys of separate accounts add up. Not thread-safe.
 *
 * <p>The first pass gives the {@link #credibility}. A second, which is made under that, also gives the {@link #balance}.
 */
public final class Survey {
    /**
     * The log likelihood ratio at which accounts are as likely to differ as not. A learned variance is multiplied by that
     * chance, so that noise in a book of like accounts moves no price, and nothing jumps as evidence grows.
     */
    private static final double EVEN_ODDS = 7;

    /** Modifiers are tallied in bins of this width in their logarithm, on either side of 1. */
    private static final double BIN = 0.02;

    private static final int BINS = 601;

    private final AccountsSpec spec;
    private final Credibility assumed;
    private final FrequencyEvidence frequency;
    private final SizeEvidence sizes = new SizeEvidence();
    private final double[] expected = new double[BINS];
    private final double[] modified = new double[BINS];

    public Survey(AccountsSpec spec, Credibility assumed) {
        this.spec = spec;
        this.assumed = assumed;
        frequency = new FrequencyEvidence(spec);
    }

    public Credibility assumed() {
        return assumed;
    }

    /** Whether any account had earned exposure under a table. */
    public boolean hasExperience() {
        return Matrices.total(expected) > 0;
    }

    public void add(History history) {
        frequency.add(history);
        sizes.add(history);
        addToBalance(history);
    }

    void addToBalance(History history) {
        double modifier = assumed.frequencyModifier(history) * assumed.severityModifier(history);
        int bin = (int) Math.max(0, Math.min(BINS - 1, Math.round(Math.log(modifier) / BIN) + BINS / 2));
        double weight = history.total(History.Year::expected);
        expected[bin] += weight;
        modified[bin] += weight * modifier;
    }

    public void add(Survey other) {
        List<double[]> own = sums();
        List<double[]> more = other.sums();
        for (int i = 0; i < own.size(); i++) {
            Matrices.add(own.get(i), more.get(i), 1);
        }
    }

    public Credibility credibility() {
        FrequencyEvidence.Estimate counts = frequency.estimate();
        SizeEvidence.Estimate amounts = sizes.estimate();
        return new Credibility(
                counts.variance() * (spec.variance() != null ? 1 : chance(counts.gain())),
                counts.fading(),
                amounts.mean(),
                amounts.between() * chance(amounts.gain()),
                amounts.within());
    }

    /**
     * The variance in frequency that intervals allow for. Where the book cannot show that accounts differ, the
     * {@link #credibility} leaves prices alone, but that does not show them to be alike.
     */
    public double plausibleVariance() {
        FrequencyEvidence.Estimate counts = frequency.estimate();
        double shown = spec.variance() != null ? 1 : chance(counts.gain());
        return shown * counts.variance() + (1 - shown) * counts.meanVariance();
    }

    private static double chance(double gain) {
        return 1 / (1 + Math.exp(EVEN_ODDS - gain));
    }

    /** The factor under which the modifiers, once held to the floor and ceiling, average 1 over the expected claims. */
    public double balance() {
        double total = Matrices.total(expected);
        if (total == 0) {
            return 1;
        }
        double low = 1e-6;
        double high = 1e6;
        for (int step = 0; step < 60; step++) {
            double middle = Math.sqrt(low * high);
            double excess = 0;
            for (int bin = 0; bin < BINS; bin++) {
                excess += expected[bin] > 0
                        ? expected[bin] * (spec.limit(middle * modified[bin] / expected[bin]) - 1)
                        : 0;
            }
            // With a floor or ceiling of 1 a whole range of factors balances, and the one nearest 1 is taken.
            if (excess > 0 || (excess == 0 && middle > 1)) {
                high = middle;
            } else {
                low = middle;
            }
        }
        return Math.sqrt(low * high);
    }

    private List<double[]> sums() {
        List<double[]> sums = new ArrayList<>(frequency.sums());
        sums.addAll(List.of(sizes.sums(), expected, modified));
        return sums;
    }

    public ByteWriter write(ByteWriter out) {
        double[] basis = {
            assumed.variance(), assumed.fading(), assumed.meanSize(), assumed.sizeVariance(), assumed.claimVariance()
        };
        Stream.concat(Stream.of(basis), sums().stream())
                .flatMapToDouble(Arrays::stream)
                .forEach(sum -> out.unsigned(Double.doubleToLongBits(sum)));
        return out;
    }

    /** Reads what was written under the same variance and fading in the plan. */
    public static Survey read(AccountsSpec spec, ByteReader in) {
        DoubleSupplier next = () -> Double.longBitsToDouble(in.unsigned());
        Survey survey = new Survey(
                spec,
                new Credibility(
                        next.getAsDouble(),
                        next.getAsDouble(),
                        next.getAsDouble(),
                        next.getAsDouble(),
                        next.getAsDouble()));
        survey.sums().forEach(sums -> Arrays.setAll(sums, unused -> next.getAsDouble()));
        return survey;
    }
}

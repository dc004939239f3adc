package io.ratestream.actuarial.model;

import io.ratestream.actuarial.numerics.Matrices;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A product of likelihoods, each raised to a power. A negative power takes out what another term put in. */
public final class WeightedSum implements Likelihood {
    /** The likelihood of no data. */
    public static final WeightedSum EMPTY = new WeightedSum(List.of());

    private final List<Powered> terms;

    private record Powered(Likelihood likelihood, double power) {}

    private WeightedSum(List<Powered> terms) {
        this.terms = terms;
    }

    public static WeightedSum of(Likelihood likelihood, double power) {
        return EMPTY.plus(likelihood, power);
    }

    /** The product of distinct likelihoods. */
    public static WeightedSum ofAll(List<Likelihood> likelihoods) {
        return new WeightedSum(likelihoods.stream()
                .map(likelihood -> new Powered(likelihood, 1))
                .toList());
    }

    /** This with one more term. Nested sums are flattened, and a likelihood that recurs is evaluated once. */
    @SuppressWarnings("ReferenceEquality") // Only the very same object is known to be the same function.
    public WeightedSum plus(Likelihood likelihood, double power) {
        if (likelihood instanceof WeightedSum sum) {
            WeightedSum result = this;
            for (Powered term : sum.terms) {
                result = result.plus(term.likelihood(), power * term.power());
            }
            return result;
        }
        double earlier = terms.stream()
                .filter(term -> term.likelihood() == likelihood)
                .mapToDouble(Powered::power)
                .sum();
        return new WeightedSum(Stream.concat(
                        terms.stream().filter(term -> term.likelihood() != likelihood),
                        Stream.of(new Powered(likelihood, earlier + power)))
                .filter(term -> term.power() != 0)
                .toList());
    }

    public boolean isEmpty() {
        return terms.isEmpty();
    }

    @Override
    public double value(double[] parameters) {
        double value = 0;
        for (Powered term : terms) {
            value += term.power() * term.likelihood().value(parameters);
        }
        return value;
    }

    @Override
    public double differentiate(double[] parameters, double[] gradient, double @Nullable [][] information) {
        int size = gradient.length;
        double value = 0;
        for (Powered term : terms) {
            double[] termGradient = new double[size];
            double[][] termInformation = information == null ? null : new double[size][size];
            value += term.power() * term.likelihood().differentiate(parameters, termGradient, termInformation);
            Matrices.add(gradient, termGradient, term.power());
            if (information != null && termInformation != null) {
                Matrices.add(information, termInformation, term.power());
            }
        }
        return value;
    }

    @Override
    public Likelihood near(double[] centre, Supplier<double[][]> covariance) {
        return new WeightedSum(terms.stream()
                .map(term -> new Powered(term.likelihood().near(centre, covariance), term.power()))
                .toList());
    }

    @Override
    public int cost() {
        return terms.stream().mapToInt(term -> term.likelihood().cost()).sum();
    }

    @Override
    public double pearson(double[] parameters) {
        double sum = 0;
        for (Powered term : terms) {
            sum += term.power() * term.likelihood().pearson(parameters);
        }
        return sum;
    }
}

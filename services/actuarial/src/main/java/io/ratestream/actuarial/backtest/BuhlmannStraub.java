package io.ratestream.actuarial.backtest;

import java.util.List;

/**
 * Bühlmann-Straub credibility: a risk with weight w and mean X gets Z X + (1 − Z) m, where Z = w / (w + within /
 * between) and m is the credibility-weighted mean of all risks.
 *
 * @param within the variance of one unit of weight about its risk's true mean
 * @param between the variance of the true means, by the unbiased estimator and never below 0
 * @param collective m; the plain weighted mean when {@code between} is 0
 * @param collectiveVariance the variance of that estimate of m
 */
public record BuhlmannStraub(double within, double between, double collective, double collectiveVariance) {

    /** A weighted observation: one period of a risk, or a whole risk. */
    public record Observed(double weight, double mean) {
        public static Observed total(List<Observed> parts) {
            double weight = parts.stream().mapToDouble(Observed::weight).sum();
            return new Observed(
                    weight, parts.stream().mapToDouble(p -> p.weight * p.mean).sum() / weight);
        }

        private double squaresAbout(Observed centre) {
            return weight * (mean - centre.mean) * (mean - centre.mean);
        }
    }

    /** Estimates both variances from two or more risks, each observed over several periods. */
    public static BuhlmannStraub ofPeriods(List<List<Observed>> risks) {
        double squares = 0;
        int degreesOfFreedom = 0;
        for (List<Observed> periods : risks) {
            Observed risk = Observed.total(periods);
            squares += periods.stream().mapToDouble(p -> p.squaresAbout(risk)).sum();
            degreesOfFreedom += periods.size() - 1;
        }
        return of(risks.stream().map(Observed::total).toList(), squares / degreesOfFreedom);
    }

    /** Estimates the variance between two or more risks, given the one within them. */
    public static BuhlmannStraub of(List<Observed> risks, double within) {
        Observed all = Observed.total(risks);
        double squares = risks.stream().mapToDouble(r -> r.squaresAbout(all)).sum();
        double spread = all.weight
                - risks.stream().mapToDouble(r -> r.weight * r.weight).sum() / all.weight;
        double between = (squares - (risks.size() - 1) * within) / spread;
        if (!(between > 0)) {
            return new BuhlmannStraub(within, 0, all.mean, within / all.weight);
        }
        Observed collective = Observed.total(risks.stream()
                .map(r -> new Observed(r.weight / (r.weight + within / between), r.mean))
                .toList());
        return new BuhlmannStraub(within, between, collective.mean, between / collective.weight);
    }

    public double credibility(double weight) {
        return between == 0 ? 0 : weight / (weight + within / between);
    }

    public double premium(Observed risk) {
        double z = credibility(risk.weight);
        return z * risk.mean + (1 - z) * collective;
    }

    /** The mean squared error of {@link #premium} about the risk's true mean. */
    public double error(double weight) {
        double rest = 1 - credibility(weight);
        return rest * between + rest * rest * collectiveVariance;
    }
}

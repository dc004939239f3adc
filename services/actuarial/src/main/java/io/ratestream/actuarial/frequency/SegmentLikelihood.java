package io.ratestream.actuarial.frequency;

import io.ratestream.actuarial.model.Design;
import io.ratestream.actuarial.model.Likelihood;
import io.ratestream.actuarial.model.Rows;
import org.jspecify.annotations.Nullable;

/**
 * The log-likelihood of segments' claim counts: Poisson or negative binomial, with or without structural zeros.
 *
 * <p>Design note. A segment with exposure e has count mean μ = e·exp(η), log shape s, and log odds ζ of being a
 * structural zero. Write ℓ for its log-probability without inflation, less what depends on the shape and count alone:
 * y·η − μ, or y·η − (θ + y)·log(1 + μ/θ). Inflation subtracts log(1 + exp ζ), and for y = 0 replaces ℓ by
 * log(exp ζ + exp ℓ). With r = exp ℓ / (exp ζ + exp ℓ), the chance that such a zero is an ordinary one, first derivatives
 * are r·ℓ′ and second ones r·ℓ″ + r(1 − r)·ℓ′ℓ′. For y above 0 the same formulas hold with r = 1, so one loop serves all
 * the families. Derivatives are summed within a row before they are carried to the coefficients.
 */
final class SegmentLikelihood implements Likelihood {

    private final Segments segments;
    private final Rows rows;
    private final boolean inflated;
    private final int shapeIndex;
    private final @Nullable RisingFactorials factorials;

    SegmentLikelihood(Design design, Segments segments, boolean overdispersed) {
        this.segments = segments;
        this.rows = segments.rows;
        this.inflated = design.hasZeroPart();
        this.shapeIndex = design.size();
        this.factorials = overdispersed ? new RisingFactorials(segments.claims, segments.weight) : null;
    }

    @Override
    public double value(double[] parameters) {
        double shape = shape(parameters);
        double value = factorials == null ? 0 : factorials.value(shape);
        for (int row = 0; row < rows.size(); row++) {
            value += rowValue(row, parameters, shape, null);
        }
        return value;
    }

    @Override
    public double differentiate(double[] parameters, double[] gradient, double @Nullable [][] information) {
        double shape = shape(parameters);
        double value = 0;
        for (int row = 0; row < rows.size(); row++) {
            var by = new Derivatives();
            value += rowValue(row, parameters, shape, by);
            rows.add(row, by.mean, by.zero, gradient);
            if (information != null) {
                rows.addInformation(row, -by.meanMean, -by.meanZero, -by.zeroZero, information);
            }
            if (factorials != null) {
                gradient[shapeIndex] += by.shape;
                if (information != null) {
                    rows.add(row, -by.meanShape, -by.zeroShape, information[shapeIndex]);
                    information[shapeIndex][shapeIndex] -= by.shapeShape;
                }
            }
        }
        if (factorials != null) {
            value += factorials.value(shape);
            gradient[shapeIndex] += factorials.slope(shape);
            if (information != null) {
                information[shapeIndex][shapeIndex] -= factorials.curvature(shape);
            }
        }
        return value;
    }

    @Override
    public int cost() {
        int groups = segments.weight.length;
        return rows.size()
                + (inflated ? rows.size() + 2 * groups : 0)
                + (factorials == null ? 0 : groups + factorials.cost());
    }

    private double shape(double[] parameters) {
        return factorials == null ? Double.POSITIVE_INFINITY : Math.exp(parameters[shapeIndex]);
    }

    private double rowValue(int row, double[] parameters, double shape, @Nullable Derivatives sums) {
        double predictor = rows.mean(row, parameters);
        double rate = Math.exp(predictor);
        double odds = inflated ? Math.exp(rows.zero(row, parameters)) : 0;
        double value = 0;
        for (int g = segments.first[row]; g < segments.first[row + 1]; g++) {
            int claims = segments.claims[g];
            double mean = segments.exposure[g] * rate;
            double logRatio = factorials == null ? 0 : logOnePlus(mean / shape);
            double log = claims * predictor - (factorials == null ? mean : (shape + claims) * logRatio);
            double ordinary = 1;
            if (inflated && claims == 0) {
                double chance = Math.exp(log);
                ordinary = chance / (odds + chance);
                log = Math.log((odds + chance) / (1 + odds));
            } else if (inflated) {
                log -= Math.log(1 + odds);
            }
            value += segments.weight[g] * log;
            if (sums != null) {
                sums.add(segments.weight[g], claims, mean, shape, logRatio, ordinary, odds / (1 + odds));
            }
        }
        return value;
    }

    /** Kahan's form of log(1 + x): as accurate as log1p, and several times faster as it uses the intrinsic logarithm. */
    private static double logOnePlus(double x) {
        double sum = 1 + x;
        return sum == 1 ? x : Math.log(sum) * x / (sum - 1);
    }

    /** One row's derivatives in η (mean), ζ (zero) and s (shape). */
    private static final class Derivatives {
        double mean;
        double zero;
        double shape;
        double meanMean;
        double meanZero;
        double zeroZero;
        double meanShape;
        double zeroShape;
        double shapeShape;

        void add(double weight, int y, double mu, double theta, double logRatio, double r, double pi) {
            double damping = 1 / (1 + mu / theta);
            double byMean = (y - mu) * damping;
            double plain = weight * r;
            double doubt = plain * (1 - r);
            mean += plain * byMean;
            zero += weight * (1 - r - pi);
            meanMean += doubt * byMean * byMean - plain * (1 + y / theta) * mu * damping * damping;
            meanZero -= doubt * byMean;
            zeroZero += doubt - weight * pi * (1 - pi);
            if (Double.isFinite(theta)) {
                double share = mu / (theta + mu);
                double byShape = (theta + y) * share - theta * logRatio;
                shape += plain * byShape;
                meanShape += byMean * (plain * share + doubt * byShape);
                zeroShape -= doubt * byShape;
                shapeShape += plain * (theta * (2 * share - logRatio) - (theta + y) * damping * share)
                        + doubt * byShape * byShape;
            }
        }
    }
}

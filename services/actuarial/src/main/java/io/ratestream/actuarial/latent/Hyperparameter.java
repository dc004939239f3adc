package io.ratestream.actuarial.latent;

/** A parameter of a latent prior, with its own prior. It is searched and integrated on an unbounded scale, θ. */
public sealed interface Hyperparameter {

    /** The parameter at θ; rises with θ. */
    double value(double theta);

    /** The log prior density of θ, up to a constant. */
    double logPrior(double theta);

    /** The θ at which every search begins, so that no fit depends on an earlier one. */
    double start();

    /** A standard deviation exp(θ) under an exponential prior, which favours no effect until the data show one. */
    record Deviation(double rate) implements Hyperparameter {
        @Override
        public double value(double theta) {
            return Math.exp(theta);
        }

        @Override
        public double logPrior(double theta) {
            return theta - rate * Math.exp(theta);
        }

        @Override
        public double start() {
            return Math.log(0.5 / rate);
        }
    }

    /** A standard deviation exp(θ) whose precision, exp(−2θ), is Gamma(shape, rate). */
    record GammaPrecision(double shape, double rate) implements Hyperparameter {
        @Override
        public double value(double theta) {
            return Math.exp(theta);
        }

        @Override
        public double logPrior(double theta) {
            return -2 * shape * theta - rate * Math.exp(-2 * theta);
        }

        @Override
        public double start() {
            return 0.5 * Math.log(rate / shape);
        }
    }

    /** A number that is uniform between 0 and 1; θ is its logit. */
    record Share() implements Hyperparameter {
        @Override
        public double value(double theta) {
            return 1 / (1 + Math.exp(-theta));
        }

        @Override
        public double logPrior(double theta) {
            return -Math.abs(theta) - 2 * Math.log1p(Math.exp(-Math.abs(theta)));
        }

        @Override
        public double start() {
            return 1;
        }
    }
}

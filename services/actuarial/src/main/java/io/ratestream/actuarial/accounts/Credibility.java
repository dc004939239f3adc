package io.ratestream.actuarial.accounts;

/**
 * How much an account's own record counts, as learned from the book.
 *
 * @param variance of the accounts' true frequencies, as ratios to the tariff
 * @param fading what a year of age multiplies the weight of experience by
 * @param meanSize the book's average claim size, which the limit holds below 1
 * @param sizeVariance of the accounts' true mean sizes, as ratios to the book's
 * @param claimVariance of one claim's size about its account's mean, on the same scale
 */
public record Credibility(double variance, double fading, double meanSize, double sizeVariance, double claimVariance) {
    /** The tariff alone. */
    public static final Credibility NONE = new Credibility(0, 1, 1, 0, 1);

    /** The posterior mean of the account's frequency over the tariff's. */
    public double frequencyModifier(History history) {
        return (1 + variance * history.weighted(fading, History.Year::claims))
                / (1 + variance * history.weighted(fading, History.Year::expected));
    }

    /** The share of the frequency modifier that the account's own record decides. */
    public double ofFrequency(History history) {
        return share(variance * history.weighted(fading, History.Year::expected));
    }

    public double severityModifier(History history) {
        double worth = sizeVariance / claimVariance;
        return (1 + worth * history.weighted(fading, History.Year::sizes) / meanSize)
                / (1 + worth * history.weighted(fading, History.Year::sized));
    }

    public double ofSeverity(History history) {
        return share(sizeVariance / claimVariance * history.weighted(fading, History.Year::sized));
    }

    Credibility withVariance(double other) {
        return new Credibility(other, fading, meanSize, sizeVariance, claimVariance);
    }

    /** The square of the coefficient of variation of the two modifiers' product. */
    double uncertainty(History history) {
        double frequency = variance / (1 + variance * history.weighted(fading, History.Year::claims));
        double severity = sizeVariance * (1 - ofSeverity(history));
        return frequency + severity + frequency * severity;
    }

    /** Whether the two give modifiers that differ by no more than about this share. */
    public boolean isNear(Credibility other, double tolerance) {
        return isNear(variance, other.variance, tolerance)
                && isNear(sizeVariance / claimVariance, other.sizeVariance / other.claimVariance, tolerance)
                && isNear(meanSize, other.meanSize, tolerance)
                && Math.abs(fading - other.fading) <= tolerance / 10;
    }

    private static boolean isNear(double one, double other, double tolerance) {
        return Math.abs(one - other) <= tolerance * (Math.max(one, other) + 0.01);
    }

    private static double share(double odds) {
        return odds / (1 + odds);
    }
}

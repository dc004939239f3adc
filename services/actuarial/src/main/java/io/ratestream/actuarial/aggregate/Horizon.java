package io.ratestream.actuarial.aggregate;

/**
 * The coming period.
 *
 * @param months its length
 * @param years the exposure earned in it
 */
public record Horizon(int months, double years) {

    public Horizon {
        if (months < 1 || !(years > 0 && Double.isFinite(years))) {
            throw new IllegalArgumentException("a period needs a month and some exposure");
        }
    }
}

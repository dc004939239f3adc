package io.ratestream.simulator;

/**
 * What a rating should find.
 *
 * @param frequency expected claims per exposure year, however late they are reported
 * @param severity the expected final cost of a claim, uncapped, in euros
 */
public record TrueRate(double frequency, double severity) {

    public double purePremium() {
        return frequency * severity;
    }
}

package io.ratestream.client;

import io.ratestream.avro.Loadings;

/**
 * Turns a pure premium into a technical premium.
 *
 * @param lossShare what is left of the premium after variable expense and profit
 */
record Loading(double fixedExpense, double lossShare, double minimum) {

    static Loading of(Loadings loadings) {
        double lossShare = 1 - loadings.getVariableExpense() - loadings.getProfit();
        if (!(lossShare > 0)) {
            throw new IllegalArgumentException("the table's variable expense and profit take the whole premium");
        }
        return new Loading(loadings.getFixedExpense(), lossShare, loadings.getMinimumPremium());
    }

    double on(double purePremium) {
        return Math.max(minimum, (purePremium + fixedExpense) / lossShare);
    }

    /** The premium for the mean, and for each end of the interval. */
    Rate on(Rate purePremium) {
        return new Rate(on(purePremium.mean()), on(purePremium.lower()), on(purePremium.upper()));
    }
}

package io.ratestream.simulator;

/**
 * A claim's life after the loss.
 *
 * <p>The reporting delay is gamma with shape 0.8, so many claims come within days and a few after a year. The time
 * from report to settlement is gamma with shape 2. Until then the reserve is reviewed every 30 to 90 days. Each reserve
 * is the final cost times {@code 1 - shortfall * r}, where r is the share of the claim's life that is left, times a
 * lognormal error of mean one that also shrinks with r.
 *
 * @param meanDelayDays from loss to report; zero reports each claim on the day
 * @param reserveShortfall 0.3 for first reserves that are on average 30% below the final cost
 * @param meanSettlementDays from report to settlement; zero reports each claim closed, at its final cost
 */
public record Handling(double meanDelayDays, double reserveShortfall, double meanSettlementDays) {
    /** Every claim is known on the day of the loss, at its final cost. */
    public static final Handling IMMEDIATE = new Handling(0, 0, 0);

    /** Reported after 60 days and settled 180 days later, on average, with first reserves 30% low. */
    public static final Handling SLOW = new Handling(60, 0.3, 180);

    public Handling {
        Require.notNegative("The mean delay", meanDelayDays);
        Require.share("The reserve shortfall", reserveShortfall);
        Require.notNegative("The mean time to settlement", meanSettlementDays);
    }
}

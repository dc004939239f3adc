package io.ratestream.simulator;

/**
 * What makes the stream of events untidy. None of it changes the true rates.
 *
 * @param cancelled the share of policies cancelled during their year, by a revision with an earlier end
 * @param repeated the share of events sent a second time, up to two weeks later
 * @param late the share of events sent up to two weeks late, so that revisions overtake each other and claims come
 *     before their policies
 * @param mistaken the share of claims also entered a second time under a new id, and voided within two weeks
 */
public record Disorder(double cancelled, double repeated, double late, double mistaken) {
    public static final Disorder NONE = new Disorder(0, 0, 0, 0);

    public static final Disorder USUAL = new Disorder(0.08, 0.02, 0.02, 0.01);

    /** The longest that an event or a correction is put off. */
    static final int LONGEST_LAG_DAYS = 14;

    public Disorder {
        Require.share("The share cancelled", cancelled);
        Require.share("The share repeated", repeated);
        Require.share("The share late", late);
        Require.share("The share mistaken", mistaken);
    }
}

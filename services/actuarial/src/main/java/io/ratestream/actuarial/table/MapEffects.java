package io.ratestream.actuarial.table;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How the map arrived at one model's intercept. Effects are on the log scale, and the intercept is the sum of the
 * book's, the category's, the attributes', the territory's and the period's, plus the noise load.
 *
 * @param spatial the prior on territory effects, as the plan names it
 * @param book the intercept of an average territory in an average period
 * @param category the effect of the territory's category, under that category's name. Absent without categories
 * @param attributes the effect of each attribute's distance from its average
 * @param territory the territory's own lasting effect
 * @param period the effect of the latest period, for which the rates are given. Absent without period effects
 * @param noiseLoad half the variance of the noise, which turns a median period into the mean
 * @param neighbours what each neighbour adds to the territory's effect; the rest of that is its own
 * @param periods the effects of the latest periods that have exposure, 60 at most
 * @param slopes each attribute's effect per unit
 * @param spreads the sizes of the effects and how strongly they are linked, on their own scales
 * @param dic the deviance information criterion of the whole book's model
 * @param effectiveParameters that model's p_D
 */
public record MapEffects(
        String spatial,
        Coefficient book,
        @Nullable Coefficient category,
        List<Coefficient> attributes,
        Coefficient territory,
        @Nullable Coefficient period,
        double noiseLoad,
        List<Neighbour> neighbours,
        List<Coefficient> periods,
        List<Coefficient> slopes,
        List<Coefficient> spreads,
        double dic,
        double effectiveParameters) {}

package io.ratestream.actuarial.spatial;

import io.ratestream.actuarial.latent.Combinations;
import io.ratestream.actuarial.latent.LatentModel;
import io.ratestream.actuarial.model.Design;
import io.ratestream.actuarial.statistics.Cell;
import java.util.Arrays;

/** Which effects each row of experience has, and which sums of effects a table needs the posterior of. */
final class Predictors {
    // Probes by territory: its lasting effect; that with its category and attributes; that in the latest period.
    final int[] effectProbe;
    final int[] levelProbe;
    final int[] rateProbe;

    /** The sum of no effects. */
    final int emptyProbe;

    // Probes of single effects.
    final int[] categoryProbe;
    final int[] slopeProbe;
    final int[] periodProbe;

    private final Effects effects;
    private final Observations data;
    private final Combinations groups = new Combinations();
    private final Combinations cells = new Combinations();
    private final Combinations probes = new Combinations();

    /** Completes the effects' prior with that of the rating factors, given on the log scale of the mean. */
    Predictors(Effects effects, Observations data, CoefficientPrior coefficients) {
        this.effects = effects;
        this.data = data;
        int first = coefficients.addTo(effects.prior, data.sign());
        for (Cell cell : data.cells) {
            for (Design.Block block : data.design.meanBlocks()) {
                if (block.column(cell) >= 0) {
                    cells.term(first + block.column(cell), block.value(cell));
                }
            }
            cells.end();
        }
        for (int group = 0; group < data.groups.size(); group++) {
            level(groups, data.groups.get(group).territory())
                    .term(effects.periodNode(data.groups.get(group).period()), 1)
                    .term(effects.noise[group], 1)
                    .end();
        }
        int territories = effects.spatial.length;
        int latest = data.periods.isEmpty() ? Effects.ABSENT : effects.period[data.periods.size() - 1];
        effectProbe = new int[territories];
        levelProbe = new int[territories];
        rateProbe = new int[territories];
        for (int territory = 0; territory < territories; territory++) {
            effectProbe[territory] = lasting(probes, territory).end();
            levelProbe[territory] = level(probes, territory).end();
            rateProbe[territory] = level(probes, territory).term(latest, 1).end();
        }
        emptyProbe = probes.end();
        categoryProbe = probeEach(effects.category);
        slopeProbe = probeEach(effects.slope);
        periodProbe = probeEach(effects.period);
    }

    /** The model with the likelihood divided by a dispersion. */
    LatentModel model(double dispersion) {
        return new LatentModel(
                effects.prior,
                dispersion == 1 ? data.counts : data.counts.times(1 / dispersion),
                groups,
                cells,
                probes);
    }

    private Combinations lasting(Combinations into, int territory) {
        return into.term(effects.independent[territory], 1).term(effects.spatial[territory], 1);
    }

    private Combinations level(Combinations into, int territory) {
        lasting(into, territory).term(effects.category[effects.categoryOf[territory]], 1);
        for (int a = 0; a < effects.slope.length; a++) {
            into.term(effects.slope[a], effects.attributes.get(a).centred().get(territory));
        }
        return into;
    }

    private int[] probeEach(int[] nodes) {
        return Arrays.stream(nodes).map(node -> probes.term(node, 1).end()).toArray();
    }
}

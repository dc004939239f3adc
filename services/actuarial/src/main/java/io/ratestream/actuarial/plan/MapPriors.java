package io.ratestream.actuarial.plan;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Priors stated for the map in place of its defaults.
 *
 * @param coefficientSd makes each coefficient N(0, sd²), on its own scale and uncentred
 * @param precisions gamma priors on the precisions of effects, by the names in {@link #EFFECTS}
 */
public record MapPriors(@Nullable Double coefficientSd, Map<String, Precision> precisions) {
    public static final List<String> EFFECTS = List.of("spatial", "independent", "category", "period", "noise");

    /** Gamma(shape, rate). */
    public record Precision(double shape, double rate) {}

    String definition() {
        StringBuilder text = new StringBuilder(coefficientSd == null ? "default" : Decimals.plain(coefficientSd));
        new TreeMap<>(precisions)
                .forEach((effect, prior) ->
                        text.append(List.of(effect, Decimals.plain(prior.shape()), Decimals.plain(prior.rate()))));
        return text.toString();
    }
}

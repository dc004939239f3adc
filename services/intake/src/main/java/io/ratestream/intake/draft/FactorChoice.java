package io.ratestream.intake.draft;

import io.ratestream.actuarial.numerics.Matrices;
import io.ratestream.actuarial.selection.Feature;
import io.ratestream.actuarial.selection.Selection;
import io.ratestream.intake.draft.Candidate.Draft;
import io.ratestream.intake.draft.Candidate.Kind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * The factors and interactions that a draft switches on.
 *
 * @param spare usable, but without a gain beside those chosen
 * @param unfit the columns that cannot be factors, by reason
 */
record FactorChoice(List<Draft> chosen, List<String> interactions, List<Draft> spare, Map<String, List<String>> unfit) {
    private static final int MOST_FACTORS = 12;
    private static final int MOST_CELLS_OF_A_PAIR = 60;

    /** With fewer claims a real effect often shows no gain, so the first few factors are left to the learned prior. */
    private static final int FEW_CLAIMS = 1_000;

    private static final int FACTORS_ON_FEW_CLAIMS = 4;

    static FactorChoice of(List<Candidate> candidates, RowSample sample) {
        double[] years = sample.years();
        double[] claims = sample.claims();
        Map<Feature, Draft> usable = new LinkedHashMap<>();
        Map<String, List<String>> unfit = new LinkedHashMap<>();
        for (Candidate candidate : candidates) {
            candidate
                    .draft(years, claims)
                    .ifPresentOrElse(
                            draft -> usable.put(draft.feature(), draft),
                            () -> unfit.computeIfAbsent(candidate.reason(), k -> new ArrayList<>())
                                    .add(candidate.heading()));
        }
        Selection selection = new Selection(years, claims, sample.folds(), List.of(sample.territories()));
        List<Feature> gaining = selection.chooseFactors(List.copyOf(usable.keySet()), MOST_FACTORS);
        List<String> interactions = selection
                .chooseInteractions(
                        gaining,
                        (a, b) -> mayInteract(
                                Objects.requireNonNull(usable.get(a)), Objects.requireNonNull(usable.get(b))))
                .stream()
                .map(Feature::name)
                .toList();

        List<Draft> chosen = new ArrayList<>();
        gaining.forEach(feature -> chosen.add(Objects.requireNonNull(usable.remove(feature))));
        Map<Feature, Double> gains = new HashMap<>();
        usable.keySet().forEach(feature -> gains.put(feature, selection.gain(feature)));
        List<Draft> spare = new ArrayList<>();
        usable.values().stream()
                .sorted(Comparator.comparingDouble(draft -> -gains.getOrDefault(draft.feature(), 0.0)))
                .forEach(draft -> {
                    boolean onTrust = Matrices.total(claims) < FEW_CLAIMS
                            && chosen.size() < FACTORS_ON_FEW_CLAIMS
                            && draft.kind() != Kind.POOLED;
                    (onTrust ? chosen : spare).add(draft);
                });
        return new FactorChoice(chosen, interactions, spare, unfit);
    }

    private static boolean mayInteract(Draft first, Draft second) {
        Set<Kind> kinds = EnumSet.of(first.kind(), second.kind());
        return kinds.contains(Kind.LEVELS)
                && !kinds.contains(Kind.POOLED)
                && first.size() * second.size() <= MOST_CELLS_OF_A_PAIR;
    }
}

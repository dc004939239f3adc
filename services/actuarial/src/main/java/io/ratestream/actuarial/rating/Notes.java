package io.ratestream.actuarial.rating;

import io.ratestream.actuarial.borrowing.PartFit;
import io.ratestream.actuarial.inference.Chains;
import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.plan.Belief;
import io.ratestream.actuarial.plan.Coverage;
import io.ratestream.actuarial.plan.SeveritySpec;
import io.ratestream.actuarial.posterior.Method;
import io.ratestream.actuarial.table.Conflict;
import io.ratestream.actuarial.table.Diagnostics;
import io.ratestream.actuarial.table.Judgement;
import io.ratestream.actuarial.table.LargeLossLoad;
import io.ratestream.actuarial.table.Rates;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The warnings that a table carries. */
final class Notes {
    private static final int MOST_NAMED = 5;
    private static final double R_HAT_LIMIT = 1.01;

    /** A judgement or a benchmark so many times above or below the donors may be a percentage, or in other units. */
    private static final double DOUBTFUL_RATIO = 3;

    private final List<String> notes = new ArrayList<>();

    private Notes() {}

    static List<String> of(Coverage coverage, Fit fit, Rates overall, Rates base) {
        Notes notes = new Notes();
        notes.addPart(fit.frequency());
        notes.checkJudgement(fit.frequency(), null);
        FamilyNotes.of(fit.frequency(), fit.business()).forEach(notes::add);
        SeveritySpec spec = coverage.severity();
        PartFit severity = fit.severity();
        if (spec != null && severity == null) {
            notes.add("No claim amount is known yet, here or to a donor, so there is no severity or pure premium.");
        } else if (spec != null && severity != null) {
            notes.addPart(severity);
            notes.checkJudgement(severity, fit.largeLosses());
            severity.regression().family().whyNoMean().ifPresent(notes::add);
            FamilyNotes.of(severity, fit.business()).forEach(notes::add);
            boolean limited = spec.cap() != null || spec.limit() != null;
            if (limited && fit.experience().losses().stream().anyMatch(loss -> loss.claims() > 1)) {
                notes.add("Some amounts are totals of several claims. The cap and the limit cannot apply to those.");
            }
        }
        if (exceedsInterval(overall)) {
            notes.add("There are so few claims that the mean rate lies above its own interval. Use a donor.");
        } else if (exceedsInterval(base)) {
            notes.add("So little is known of the base risk that its mean rate lies above its own interval.");
        }
        fit.notes().forEach(notes::add);
        return List.copyOf(notes.notes);
    }

    private static boolean exceedsInterval(Rates rates) {
        return Stream.of(rates.frequency(), rates.severity(), rates.purePremium())
                .anyMatch(rate -> rate != null && rate.mean() > rate.upper());
    }

    private void add(String note) {
        notes.add(note);
    }

    /** A launch has no experience to conflict with a mistyped figure, so the figure is set against the donors. */
    private void checkJudgement(PartFit fit, @Nullable LargeLossLoad load) {
        Judgement outside = fit.borrowing().judgement();
        if (outside == null || outside.weight() == 0) {
            return;
        }
        double ratio = outside.kind().equals(Belief.Kind.JUDGEMENT.key())
                ? outside.value()
                : fit.borrowing().sensitivity().stream()
                        .filter(pooled -> pooled.power() == 1)
                        .mapToDouble(pooled -> outside.value() / pooled.rate() / (load == null ? 1 : load.factor()))
                        .findFirst()
                        .orElse(1);
        if (Math.abs(Math.log(ratio)) > Math.log(DOUBTFUL_RATIO)) {
            add("The " + outside.kind() + " puts " + fit.regression().part().key() + " at "
                    + Numbers.significant(ratio, 2) + " times the donors'. " + Judgement.CHECK_UNITS);
        }
    }

    private void addPart(PartFit fit) {
        String part = fit.regression().part().key();
        List<String> unseen = fit.informed().margins().stream()
                .filter(margin -> margin.restsOnPrior() && margin.level() != null)
                .map(margin -> margin.factor() + "=" + margin.level())
                .toList();
        Judgement outside = fit.borrowing().judgement();
        if (outside != null && outside.weight() == 0) {
            add("The judgement on " + part + " is not applied, as it is a ratio to donors and there are none.");
        }
        if (!fit.informed().hasClaims() && outside != null && outside.weight() > 0) {
            add("There are no claims yet, here or at a donor, so " + part
                    + " rests on the benchmark, alike for every risk.");
        } else if (!fit.informed().hasClaims()) {
            add("There are no claims yet, here or at a donor, so " + part + " rests largely on the prior.");
        } else if (!unseen.isEmpty()) {
            add("There are no claims at " + unseen.stream().limit(MOST_NAMED).collect(Collectors.joining(", "))
                    + (unseen.size() > MOST_NAMED ? " and " + (unseen.size() - MOST_NAMED) + " more" : "")
                    + ", so " + part + " there is driven by the prior.");
        }
        Conflict conflict = fit.borrowing().conflict();
        if (conflict != null && conflict.flagged()) {
            add("Own " + part + " conflicts with "
                    + (outside != null
                            ? "the " + outside.kind()
                            : fit.map() == null ? "the donors'" : "the rest of the map")
                    + " in its "
                    + (conflict.levelProbability() <= conflict.relativityProbability() ? "level." : "relativities."));
        }
        Diagnostics diagnostics = fit.posterior().diagnostics();
        if (diagnostics.method().equals(Method.LAPLACE.key())) {
            add("The " + part + " posterior failed its importance check, and the model is too large for MCMC to run"
                    + " unasked. It is the Laplace approximation; set inference: mcmc to sample it.");
        }
        Chains chains = fit.posterior().chains();
        if (chains != null && diagnostics.chains().stream().anyMatch(check -> check.splitRhat() > R_HAT_LIMIT)) {
            add("The " + part + " chains have not converged: an R-hat is above " + R_HAT_LIMIT + ".");
        }
        if (chains != null && chains.divergences() > 0) {
            add("MCMC for " + part + " diverged in " + chains.divergences() + " of " + diagnostics.draws()
                    + " draws, so its intervals may be too narrow.");
        }
    }
}

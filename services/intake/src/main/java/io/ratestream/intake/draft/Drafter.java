package io.ratestream.intake.draft;

import io.ratestream.actuarial.completeness.LateStart;
import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.messages.Spelling;
import io.ratestream.actuarial.plan.Columns;
import io.ratestream.actuarial.plan.Columns.Field;
import io.ratestream.actuarial.plan.Decimals;
import io.ratestream.intake.files.Column;
import io.ratestream.intake.files.TableFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Surveys the files and writes the plan, with the reason for each guess in a comment beside it. */
final class Drafter {
    private final Roles exposureRoles;
    private final @Nullable Roles claimRoles;
    private final @Nullable ClaimSurvey claims;
    private final ExposureSurvey exposures;
    private final FactorChoice factors;
    private final @Nullable SingleAmounts amounts;
    private final CurrencyGuess currency;

    /** A column that is headed as the policy, but is not drafted as such, because it does not identify the rows. */
    private final @Nullable Profile repeatingPolicy;

    private boolean live;

    /** {@code statedCurrency} is absent when it is to be guessed. */
    Drafter(TableFile exposureFile, @Nullable TableFile claimFile, @Nullable String statedCurrency) {
        List<Profile> profiles = Profile.of(exposureFile);
        exposureRoles = Roles.ofExposures(profiles);
        if (claimFile == null) {
            claimRoles = null;
            claims = null;
        } else {
            claimRoles = Roles.ofClaims(Profile.of(claimFile));
            Roles.link(exposureRoles, claimRoles);
            if (!exposureRoles.has(Field.POLICY) || !claimRoles.has(Field.POLICY)) {
                throw new BadInputException(
                        "no column seems to link the claims to their policies. Give it the heading Policy in both files. "
                                + exposureFile.shortName() + " has " + Spelling.list(exposureFile.header()) + ", and "
                                + claimFile.shortName() + " has " + Spelling.list(claimFile.header()) + ".");
            }
            claims = new ClaimSurvey(claimFile, claimRoles);
        }
        exposures = new ExposureSurvey(
                exposureFile,
                exposureRoles,
                claims,
                profiles.stream().mapToLong(Profile::rowCount).max().orElse(1));
        boolean unidentified = claims == null
                && !exposures.isIdentified()
                && !exposureRoles.has(Field.REVISION)
                && !exposures.hasNegativeRows();
        repeatingPolicy = unidentified ? exposureRoles.get(Field.POLICY) : null;
        if (unidentified) {
            exposureRoles.drop(Field.POLICY);
        }
        factors = exposures.factors();
        amounts = claims == null ? exposures.singleAmounts() : claims.amounts().count() > 0 ? claims.amounts() : null;
        currency = statedCurrency != null
                ? new CurrencyGuess(statedCurrency, "")
                : CurrencyGuess.of(exposureRoles, claimRoles);
    }

    /**
     * The plan.
     *
     * @param fileSettings the keys and values of its {@code files} section
     * @param lateStart the days before the claims begin, if they are to be left out
     */
    String plan(String name, Map<String, String> fileSettings, @Nullable LateStart lateStart) {
        PlanText plan = new PlanText()
                .line(
                        "# Drafted by 'ratestream init'. It runs as written, but all of it is a guess: read the comments.")
                .line("name: " + PlanText.scalar(name), "Names the Kafka topics.")
                .line("currency: " + currency.code(), currency.basis());
        if (!live
                && exposureRoles.has(Field.START)
                && claimRoles != null
                && !claimRoles.columns(Field.LOSS_DATE, Field.REPORT_DATE).isEmpty()) {
            plan.line("asOf: latest-event", "Cover after the extract ends is not earned. For a live feed, use today.");
        }
        writeFactors(plan.line(""));
        writeModels(plan.line(""));
        if (lateStart != null) {
            plan.line("")
                    .line("experience:")
                    .line(
                            "  exclude: {dates: [{from: " + lateStart.from() + ", through: " + lateStart.through()
                                    + "}]}",
                            "The claims begin only after this cover.");
        }
        plan.line("")
                .line("borrowing: {donors: all, power: learned, matureAt: 200}")
                .line("# To rate a territory before it has any business, name it:")
                .line("# territories: [New territory]");
        writeExposureColumns(plan.line("").line("columns:"));
        if (claimRoles != null && claims != null) {
            writeClaimColumns(plan, claimRoles, claims);
        }
        List<String> fills = factors.chosen().stream()
                .filter(factor -> factor.fill() != null)
                .map(factor -> PlanText.scalar(factor.name()) + ": " + factor.fill())
                .toList();
        if (!fileSettings.isEmpty() || !fills.isEmpty()) {
            plan.line("").line("files:");
            fileSettings.forEach((key, value) -> plan.line("  " + key + ": " + value));
        }
        if (!fills.isEmpty()) {
            plan.line("  fill: {" + String.join(", ", fills) + "}", "The median stands in for a missing number.");
        }
        return plan.toString();
    }

    /** Drafts for events that go on coming, so that the book is valued at today's date. */
    Drafter forLiveFeed() {
        live = true;
        return this;
    }

    private void writeFactors(PlanText plan) {
        plan.line("# The strongest factor first, by its gain on held-out rows. The base level has the most exposure.")
                .line("factors:");
        factors.chosen().forEach(factor -> plan.line("  " + declaration(factor)));
        if (!factors.spare().isEmpty()) {
            plan.line(
                    "  # Left out, as they gain nothing beside those. To use one, uncomment it and add it to frequency.factors.");
            factors.spare().forEach(factor -> plan.line("  # " + declaration(factor)));
        }
        factors.unfit()
                .forEach((reason, headings) -> plan.line(
                        "  # Not " + headings.stream().map(PlanText::scalar).collect(Collectors.joining(", ")) + ": "
                                + reason.replaceFirst("\\.$", "") + "."));
    }

    private static String declaration(Candidate.Draft factor) {
        return PlanText.scalar(factor.name()) + ": {" + factor.declaration() + "}";
    }

    private void writeModels(PlanText plan) {
        plan.line("frequency:")
                .line("  family: poisson", "'ratestream compare' tries the others.")
                .line("  factors: " + PlanText.list(terms()));

        if (amounts != null || exposureRoles.losses() != null) {
            plan.line("severity:")
                    .line("  family: gamma")
                    .line("  factors: []", "Amounts are noisy: add a factor only on evidence.");
        } else {
            plan.line("# No amounts were found, so there is no severity model.");
        }
        if (amounts != null) {
            plan.line(
                    "  cap: " + Decimals.plain(amounts.cap()),
                    "The 99.5th percentile, rounded up. The excess of " + Numbers.count(amounts.aboveCap(), "claim")
                            + " is loaded back.");
        } else if (exposureRoles.losses() != null) {
            plan.line("  # No cap, as the amounts are totals of several claims.");
        }
        if (claims != null && !claims.coverages().isEmpty()) {
            plan.line("coverages: " + PlanText.list(claims.coverages()), "Every policy is taken to carry them all.");
        }
    }

    private void writeExposureColumns(PlanText plan) {
        plan.line("  exposures:");
        exposureRoles.found().forEach((field, profile) -> {
            Field role = field == Field.END && exposures.endIsLastDay() ? Field.LAST_DAY : field;
            plan.line(mapping(role.key(), profile), comment(role));
        });
        Profile losses = exposureRoles.losses();
        if (losses != null) {
            plan.line(mapping("losses", losses), "The total of those claims.");
        }
        gaps().forEach(gap -> plan.line("    # " + gap));
    }

    private String comment(Field field) {
        return switch (field) {
            case END -> "The first day without cover. If it is the last day with cover, use lastDay.";
            case LAST_DAY -> "The last day with cover, as most terms end on the eve of an anniversary.";
            case CANCELLED -> "Where given, the first day without cover.";
            case EXPOSURE -> "Taken to be years already earned. For other units, use days or months.";
            case CLAIMS ->
                claims == null
                        ? "Each row's number of claims."
                        : "Claims beyond those in the claims file count without an amount. Remove this if they were nil.";
            default -> "";
        };
    }

    private void writeClaimColumns(PlanText plan, Roles roles, ClaimSurvey survey) {
        plan.line("  claims:");
        List<String> id = survey.id().stream().map(Column::heading).toList();
        if (id.isEmpty()) {
            plan.line("    # No column identifies a claim, so each row is one.");
        } else {
            plan.line(
                    "    claim: " + (id.size() == 1 ? PlanText.scalar(id.get(0)) : PlanText.list(id)),
                    id.size() == 1 ? "" : "The first alone may recur on different claims.");
        }
        if (survey.kind() == ClaimSurvey.Kind.TRANSACTION) {
            List<String> parts =
                    roles.transaction().stream().map(Column::heading).toList();
            plan.line(
                    "    transaction: " + (parts.size() == 1 ? PlanText.scalar(parts.get(0)) : PlanText.list(parts)),
                    "A claim's rows are increments, and are added up.");
        }
        roles.found().forEach((field, profile) -> {
            if (field == Field.AMOUNT) {
                writeAmount(plan, roles, profile);
            } else if (field == Field.VALUED_AT && survey.kind() == ClaimSurvey.Kind.VALUATION) {
                plan.line(
                        mapping(field.key(), profile),
                        "A claim's latest row holds; the earlier ones teach development.");
            } else if (field != Field.CLAIM) {
                plan.line(mapping(field.key(), profile));
            }
        });
        if (!roles.unused().isEmpty()) {
            plan.line("    # Not used: "
                    + roles.unused().stream()
                            .map(p -> PlanText.scalar(p.heading()))
                            .collect(Collectors.joining(", ")) + ".");
        }
    }

    private static void writeAmount(PlanText plan, Roles roles, Profile amount) {
        Profile reserve = roles.reserve();
        if (reserve != null) {
            plan.line(
                    "    amount: " + PlanText.list(List.of(amount.heading(), reserve.heading())),
                    "Added together: paid plus reserve.");
        } else {
            plan.line(mapping("amount", amount), "Taken to be incurred: paid plus reserve, net of recoveries.");
        }
    }

    private static String mapping(String key, Profile profile) {
        return "    " + key + ": " + PlanText.scalar(profile.heading());
    }

    /** The columns that were left out for foretelling claims, which the user must hear of. */
    List<String> warnings() {
        return factors.unfit().getOrDefault(Candidate.LEAKS, List.of()).stream()
                .map(heading -> "the column " + Spelling.quote(heading) + " is left out: " + Candidate.LEAKS + ".")
                .toList();
    }

    /** What was looked for in the exposure file and not found, and what follows from that. */
    List<String> gaps() {
        List<String> gaps = new ArrayList<>();
        if (repeatingPolicy != null) {
            gaps.add(
                    "The column " + Spelling.quote(repeatingPolicy.heading())
                            + " repeats, so each row counts as a policy of its own. If the rows are versions, name 'policy' and 'revision'.");
        } else if (!exposureRoles.has(Field.POLICY)) {
            gaps.add("No column identifies a policy, so each row is one.");
        }
        if (!exposureRoles.has(Field.TERRITORY)) {
            gaps.add("No territory was found, so all rows are in one, called all.");
        }
        if (!exposureRoles.has(Field.START) && exposureRoles.measure().isEmpty()) {
            gaps.add("Neither dates nor exposure were found, so each row counts as one year.");
        }
        if (claims == null && !exposureRoles.has(Field.CLAIMS)) {
            gaps.add("No claims were found: give --claims, or name their column under 'claims'.");
        }
        if (claimRoles != null
                && claims != null
                && claims.kind() == ClaimSurvey.Kind.TRANSACTION
                && claimRoles.isAmountPaid()) {
            gaps.add(
                    "The amounts seem to be payments alone. Without reserves, claims that are not settled yet count too little.");
        }
        if (claimRoles != null
                && claims != null
                && claims.kind() == ClaimSurvey.Kind.VALUATION
                && claimRoles.isDatedByBooking()) {
            gaps.add(
                    "A claim has several rows, whose amounts are taken as totals to date. If they are increments, name columns.claims.transaction.");
        }
        if (claimRoles != null && !claimRoles.has(Field.AMOUNT)) {
            gaps.add(
                    "No amounts were found in the claims file: name their column under columns.claims.amount, and add severity.");
        }
        if (claimRoles != null) {
            claimRoles
                    .unreadStatus()
                    .ifPresent(
                            status -> gaps.add(
                                    "The claims' column " + Spelling.quote(status.heading())
                                            + " holds words other than open, closed and void, so every claim counts as closed. Recode it, and name it under columns.claims.status."));
        }
        return gaps;
    }

    /** The main guesses, a line for each kind. The columns are read back from the draft, so that the two agree. */
    List<String> guesses(Columns drafted) {
        List<String> guesses = new ArrayList<>();
        StringJoiner ofExposures = describe(drafted.exposures());
        for (Columns.Summary summary : drafted.summaries()) {
            ofExposures.add("claims = " + summary.claims()
                    + (summary.losses() == null ? "" : ", losses = " + summary.losses()));
        }
        guesses.add("Exposure columns: " + ofExposures);
        if (claimRoles != null) {
            guesses.add("Claim columns: " + describe(drafted.claims()));
        }
        guesses.add("Factors: " + (factors.chosen().isEmpty() ? "none" : String.join(", ", terms())));
        guesses.add(("Currency: " + currency.code() + ". " + currency.basis()).strip());
        return guesses;
    }

    private List<String> terms() {
        return Stream.concat(factors.chosen().stream().map(Candidate.Draft::name), factors.interactions().stream())
                .toList();
    }

    private static StringJoiner describe(Map<Field, List<String>> columns) {
        StringJoiner text = new StringJoiner(", ").setEmptyValue("none");
        columns.forEach((field, headings) -> text.add(field.key() + " = " + String.join(" + ", headings)));
        return text;
    }
}

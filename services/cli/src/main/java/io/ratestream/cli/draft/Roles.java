package io.ratestream.cli.draft;

import io.ratestream.actuarial.plan.Columns.Field;
import io.ratestream.cli.input.Column;
import io.ratestream.cli.input.Words;
import io.ratestream.cli.intake.Statuses;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Guesses which column holds which field, from its heading and from the kind of its values. Each field has a list of
 * headings, the likeliest first, written as {@link Words#foldHeading} leaves them.
 */
final class Roles {
    private static final int MOST_TERRITORIES = 2_000;
    private static final int MOST_COVERAGES = 20;
    private static final String ID = "(?:id|no|nr|num|number|ref|reference|code|key|#)?";
    private static final String DATE = "(?:date|dt|day|on|at)?";
    private static final String POLICY =
            ID + "(?:policy|pol|contract|police|contrat|vertrag|polizza|póliza|polis)" + ID;
    private static final String REVISION = "(?:revision|rev|version)" + ID;
    private static final String SEGMENT = "segment" + ID;
    private static final String[] MONEY = {
        "(?:total|net|gross|claim)?(?:incurred|ultimate)(?:amount|cost|loss|losses|claims)?",
        "(?:total|agg)?(?:claims?|clm|loss)?(?:amount|amt|cost|cst0?|size|losses|loss)|aggclaim|montant|betrag|importo",
        "(?:total|claims?)?(?:payments?|paid)(?:amount)?"
    };

    private final List<Profile> unused;
    private final Map<Field, Profile> found = new EnumMap<>(Field.class);
    private @Nullable Profile losses;

    private Roles(List<Profile> profiles) {
        unused = new ArrayList<>(profiles);
    }

    static Roles ofExposures(List<Profile> profiles) {
        Roles roles = new Roles(profiles);
        roles.guess(Field.POLICY, any -> true, POLICY, "id");
        roles.guess(Field.SEGMENT, p -> roles.has(Field.POLICY) && p.isNumeric(), SEGMENT);
        roles.guess(Field.REVISION, Profile::isNumeric, REVISION);
        roles.guess(
                Field.TERRITORY,
                p -> !p.values().isEmpty() && p.values().size() <= MOST_TERRITORIES,
                Stream.of(
                                "territory",
                                "r[eé]gion",
                                "state|province|canton|bundesland",
                                "county|d[eé]part[e]?ment|district",
                                "(?:rating)?zone",
                                "post(?:al)?code|zip|plz",
                                "area|city|municipality")
                        .map(name -> "(?:" + name + ")(?:id|code|name)?")
                        .toArray(String[]::new));
        roles.guess(
                Field.START,
                Profile::couldBeDates,
                "(?:policy|cover|coverage|term|valid)?" + DATE
                        + "(?:start|inception|effective|eff|from|begin|d[eé]but|beginn)" + DATE);
        roles.guess(
                Field.END,
                Profile::couldBeDates,
                "(?:policy|cover|coverage|term|valid)?" + DATE
                        + "(?:end|expiry|expiration|exp|expires|to|until|last|fin|ende|ablauf)" + DATE);
        Profile earned = roles.take(
                Profile::isNumeric,
                "(?:earned)?(?:exposures?|expo|exposition)(?:years?)?",
                "(?:earned)?(?:policy|car|vehicle|risk)years|insured|duration");
        if (!(roles.has(Field.START) && roles.has(Field.END))) {
            roles.drop(Field.START);
            roles.drop(Field.END);
            roles.put(Field.EXPOSURE, earned);
            roles.guess(
                    Field.PERIOD,
                    Profile::isPeriods,
                    "period|quarter|month|(?:accident|calendar|exposure|policy)?year|ann[eé]e|jahr");
        }
        roles.guess(
                Field.CLAIMS,
                Profile::isNumeric,
                "(?:n|nb|no|num|number)(?:of)?claims?|claims?(?:nb|count|cnt|num)",
                "claims");
        roles.losses = roles.take(Profile::isNumeric, MONEY);
        return roles;
    }

    static Roles ofClaims(List<Profile> profiles) {
        Roles roles = new Roles(profiles);
        roles.guess(Field.POLICY, any -> true, POLICY);
        roles.guess(Field.REVISION, Profile::isNumeric, REVISION);
        roles.guess(Field.SEGMENT, Profile::isNumeric, SEGMENT);
        roles.guess(
                Field.REPORT_DATE,
                Profile::couldBeDates,
                DATE + "(?:of)?(?:report|reported|notified|notification|d[eé]claration|melde)(?:datum)?" + DATE);
        roles.guess(Field.VALUED_AT, Profile::couldBeDates, "(?:valued|valuation|evaluation|asof|asat)" + DATE);
        roles.guess(
                Field.LOSS_DATE,
                Profile::isDates,
                DATE
                        + "(?:of)?(?:loss|accident|acc|occur|occurred|occurrence|incident|claim|survenance|sinistre|schaden)(?:datum)?"
                        + DATE,
                "date|dol");
        if (!roles.has(Field.LOSS_DATE)) {
            roles.guess(
                    Field.LOSS_DATE,
                    Profile::couldBeDates,
                    "dateof(?:loss|accident)|(?:loss|accident|acc|occur|occurrence|claim)date");
        }
        roles.guess(Field.AMOUNT, Profile::isNumeric, MONEY);
        roles.guess(Field.CLAIM, any -> true, ID + "(?:claim|clm|sinistre|schaden)" + ID);
        roles.guess(
                Field.STATUS,
                p -> !p.values().isEmpty() && p.values().stream().allMatch(v -> Statuses.ofClaim(v) != null),
                "(?:claim)?(?:status|state)");
        roles.guess(Field.CURRENCY, p -> p.values().size() == 1, "currency|ccy");
        roles.guess(
                Field.COVERAGE,
                p -> p.values().size() > 1
                        && p.values().size() <= MOST_COVERAGES
                        && p.values().stream().noneMatch(v -> v.contains("/")),
                "coverage|cover|guarantee|garantie|peril");
        return roles;
    }

    /** Where no heading says "policy", looks for a heading that the two files share; then for a lone amount. */
    static void link(Roles exposures, Roles claims) {
        Profile known = exposures.get(Field.POLICY);
        if (!claims.has(Field.POLICY)) {
            for (Profile candidate : known != null ? List.of(known) : List.copyOf(exposures.unused)) {
                claims.guess(Field.POLICY, any -> true, Pattern.quote(key(candidate)));
                if (claims.has(Field.POLICY)) {
                    exposures.unused.remove(candidate);
                    exposures.put(Field.POLICY, candidate);
                    break;
                }
            }
        }
        if (!claims.has(Field.CLAIM)) {
            claims.guess(Field.CLAIM, any -> true, "id");
        }
        if (!claims.has(Field.AMOUNT)
                && claims.unused.stream().filter(Profile::isNumeric).count() == 1) {
            claims.guess(Field.AMOUNT, Profile::isNumeric, ".*");
        }
        if (!exposures.has(Field.SEGMENT)) {
            claims.drop(Field.SEGMENT);
        }
        exposures.losses = null;
        if (claims.has(Field.COVERAGE)) {
            exposures.drop(Field.CLAIMS);
        }
    }

    boolean has(Field field) {
        return found.containsKey(field);
    }

    @Nullable
    Profile get(Field field) {
        return found.get(field);
    }

    @Nullable
    Column column(Field field) {
        Profile profile = found.get(field);
        return profile == null ? null : profile.column();
    }

    /** The columns of those of these fields that were found. */
    List<Column> columns(Field... fields) {
        return Stream.of(fields).map(this::column).filter(Objects::nonNull).toList();
    }

    Map<Field, Profile> found() {
        return found;
    }

    /** The column with each exposure row's total of claims; of use only beside their number. */
    @Nullable
    Profile losses() {
        return has(Field.CLAIMS) ? losses : null;
    }

    List<Profile> unused() {
        return unused;
    }

    void drop(Field field) {
        found.remove(field);
    }

    private void guess(Field field, Predicate<Profile> fits, String... headings) {
        put(field, take(fits, headings));
    }

    private void put(Field field, @Nullable Profile profile) {
        if (profile != null) {
            found.put(field, profile);
        }
    }

    private @Nullable Profile take(Predicate<Profile> fits, String... headings) {
        for (String heading : headings) {
            for (Profile profile : unused) {
                if (key(profile).matches(heading) && fits.test(profile)) {
                    unused.remove(profile);
                    return profile;
                }
            }
        }
        return null;
    }

    /** The heading without a unit in brackets. */
    static String key(Profile profile) {
        return Words.foldHeading(profile.heading().replaceFirst("[(\\[][^(\\[]*$", ""));
    }
}

package io.ratestream.reports.tables;

import static io.ratestream.actuarial.table.Balance.TOLERANCE;

import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.messages.TextTable;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.avro.Balance;
import io.ratestream.avro.RateTable;
import io.ratestream.avro.Stage;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Whether one coverage's prices add up to its adjusted experience.
 *
 * <p>The book is warned of beyond 2%. A stage must also be out by more than chance explains, since it is the job of
 * credibility to part a few young territories from their own luck. The smallest territories are checked apart, as
 * they borrow nearly everything, and a book can balance while all of them are mispriced.
 *
 * @param book the sum over every territory that has a table
 * @param stages the same for each stage that has experience
 * @param warnings full sentences; empty when the book is in balance
 */
public record BookBalance(String coverage, Group book, List<Group> stages, List<String> warnings) {
    private static final double CHANCE_SDS = 2;

    /** The smallest territories hold this share of the exposure. It takes so many of them to make a class. */
    private static final double SMALLEST_SHARE = 0.1;

    private static final int FEWEST_IN_A_CLASS = 10;
    private static final double CLASS_SDS = 3;

    /**
     * Some territories together.
     *
     * @param name {@code book}, or the stage in lower case
     * @param losses absent when no table has a pure premium
     */
    public record Group(
            String name,
            int territories,
            Gap claims,
            @Nullable Gap losses) {
        public String sentence() {
            return "On the adjusted past exposure, the rates give " + Numbers.fixed(claims.expected, 1)
                    + " claims against " + Numbers.fixed(claims.actual, 1)
                    + (losses == null
                            ? ""
                            : ", and losses of " + Numbers.fixed(losses.expected, 0) + " against "
                                    + Numbers.fixed(losses.actual, 0))
                    + ".";
        }
    }

    /**
     * Expected against actual.
     *
     * @param gap expected over actual, less 1; absent while the actual is not above 0
     * @param sd the standard deviation that chance gives the actual
     */
    public record Gap(
            double expected, double actual, @Nullable Double gap, double sd) {
        static Gap of(double expected, double actual, double variance) {
            return new Gap(expected, actual, actual > 0 ? expected / actual - 1 : null, Math.sqrt(variance));
        }
    }

    /** One for each coverage with experience. Tables that an earlier release published are left out. */
    public static List<BookBalance> of(List<RateTable> tables) {
        return tables.stream()
                .filter(table ->
                        table.getBalance() != null && table.getBalance().getExpectedClaims() > 0)
                .sorted(Comparator.comparing(RateTable::getTerritory))
                .collect(Collectors.groupingBy(RateTable::getCoverage, TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(BookBalance::ofCoverage)
                .toList();
    }

    private static BookBalance ofCoverage(List<RateTable> tables) {
        Group book = group("book", tables);
        List<Group> stages = new ArrayList<>();
        for (Stage stage : List.of(Stage.MATURE, Stage.BLENDED)) {
            List<RateTable> members =
                    tables.stream().filter(table -> table.getStage() == stage).toList();
            if (!members.isEmpty()) {
                stages.add(group(Figures.stage(stage), members));
            }
        }
        String coverage = tables.get(0).getCoverage();
        String under = coverage.equals(Plan.ALL) ? "" : " under " + coverage;
        List<String> warnings = new ArrayList<>();
        String whole = gaps(book, 0);
        if (!whole.isEmpty()) {
            warnings.add("The book is out of balance" + under + ": " + whole + "." + advice(tables, book));
        }
        for (Group stage : stages.size() > 1 ? stages : List.<Group>of()) {
            String own = gaps(stage, CHANCE_SDS);
            if (!own.isEmpty()) {
                warnings.add("The " + stage.name + " territories are out of balance" + under + ": " + own + ".");
            }
        }
        smallest(tables, under).ifPresent(warnings::add);
        double recourse = sum(tables, Balance::getRecourse);
        if (book.losses != null
                && sum(tables, Balance::getRecourseCredit) == 0
                && book.losses.actual > 0
                && recourse > TOLERANCE * book.losses.actual) {
            warnings.add(
                    "Negative claims" + under + " come to " + Numbers.percent(recourse / book.losses.actual, 1)
                            + " of the losses, and the prices ignore them. If they are recourse, set severity.recourse: credit.");
        }
        return new BookBalance(coverage, book, stages, warnings);
    }

    /** They are chosen by exposure, since claims would pick the lucky. Their losses are too noisy to judge by. */
    private static Optional<String> smallest(List<RateTable> tables, String under) {
        ToDoubleFunction<RateTable> exposure = table -> table.getExperience().getExposure();
        double room = SMALLEST_SHARE * tables.stream().mapToDouble(exposure).sum();
        List<RateTable> smallest = new ArrayList<>();
        for (RateTable table :
                tables.stream().sorted(Comparator.comparingDouble(exposure)).toList()) {
            room -= exposure.applyAsDouble(table);
            if (room >= 0) {
                smallest.add(table);
            }
        }
        Gap claims = group("smallest", smallest).claims;
        if (smallest.size() < FEWEST_IN_A_CLASS
                || Math.abs(claims.expected - claims.actual)
                        <= Math.max(TOLERANCE * claims.actual, CLASS_SDS * claims.sd)) {
            return Optional.empty();
        }
        return Optional.of("The " + Numbers.count(smallest.size()) + " smallest territories are out of balance" + under
                + ": the rates give them " + Numbers.fixed(claims.expected, 1) + " claims against "
                + Numbers.fixed(claims.actual, 1) + ". Size is not a rating factor: rate on what sets them apart,"
                + " such as density, as a factor or in map.attributes.");
    }

    private static Group group(String name, List<RateTable> tables) {
        double expected = sum(tables, Balance::getExpectedClaims);
        List<RateTable> priced = tables.stream()
                .filter(table -> table.getBalance().getExpectedLosses() != null)
                .toList();
        return new Group(
                name,
                tables.size(),
                Gap.of(expected, sum(tables, Balance::getActualClaims), expected),
                priced.isEmpty()
                        ? null
                        : Gap.of(
                                sum(priced, Balance::getExpectedLosses),
                                sum(priced, Balance::getActualLosses),
                                sum(priced, Balance::getLossVariance)));
    }

    private static double sum(List<RateTable> tables, ToDoubleFunction<Balance> figure) {
        return tables.stream().map(RateTable::getBalance).mapToDouble(figure).sum();
    }

    private static String gaps(Group group, double sds) {
        List<String> clauses = new ArrayList<>();
        clause("claims", group.claims, sds, clauses);
        clause("losses", group.losses, sds, clauses);
        return String.join(", and ", clauses);
    }

    private static void clause(String what, @Nullable Gap one, double sds, List<String> clauses) {
        if (one != null
                && one.gap != null
                && Math.abs(one.gap) > TOLERANCE
                && Math.abs(one.expected - one.actual) > sds * one.sd) {
            clauses.add("expected " + what + " are " + Numbers.percent(Math.abs(one.gap), 1)
                    + (one.gap > 0 ? " above" : " below") + " the actual");
        }
    }

    private static String advice(List<RateTable> tables, Group book) {
        double gap = book.losses == null ? 0 : Objects.requireNonNullElse(book.losses.gap, 0.0);
        if (gap < -TOLERANCE && tables.stream().allMatch(table -> table.getLargeLosses() == null)) {
            return " If a few large claims are the cause, a cap (severity.cap) would keep them in the prices.";
        }
        return " Look first at the plan's choice of donors, priors and families.";
    }

    /** The book and, if it has several, its stages. */
    public TextTable table() {
        TextTable text = new TextTable().left("Balance").right("Territories", "Expected claims", "Actual", "Gap");
        if (book.losses != null) {
            text.right("Expected losses", "Actual", "Gap");
        }
        text.row(cells(book));
        if (stages.size() > 1) {
            stages.forEach(stage -> text.row(cells(stage)));
        }
        return text;
    }

    private static List<String> cells(Group group) {
        List<String> cells = new ArrayList<>(List.of(group.name, Numbers.count(group.territories)));
        add(group.claims, 1, cells);
        add(group.losses, 0, cells);
        return cells;
    }

    private static void add(@Nullable Gap one, int decimals, List<String> cells) {
        if (one != null) {
            cells.addAll(List.of(
                    Numbers.fixed(one.expected, decimals),
                    Numbers.fixed(one.actual, decimals),
                    one.gap == null ? "-" : Numbers.change(one.gap, 1)));
        }
    }
}

package io.ratestream.intake.mapping;

import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.messages.Spelling;
import io.ratestream.actuarial.plan.Borrowing;
import io.ratestream.actuarial.plan.MapSpec;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.intake.files.Column;
import io.ratestream.intake.files.Row;
import io.ratestream.intake.files.Vocabulary;
import io.ratestream.intake.files.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Gives one name to a territory that a file spells in several cases or spacings: the plan's spelling if it has one,
 * and otherwise the commonest, by {@link Spellings}.
 */
public final class Territories {
    private static final int MOST_SPELLINGS = 200_000;
    private static final int MOST_IN_A_TOPIC = 2_000;

    private final Vocabulary named;
    private final boolean learning;
    private final Spellings spellings = new Spellings();

    public Territories(Plan plan) {
        this(plan, true);
    }

    private Territories(Plan plan, boolean learning) {
        named = Vocabulary.of(namedIn(plan));
        this.learning = learning;
    }

    /** For a topic, which has no end to count spellings to: the plan's spelling, or else the record's own. */
    public static Territories asWritten(Plan plan) {
        return new Territories(plan, false);
    }

    /** The territories that the plan names anywhere: for a rule of their own, as donors or on the map. */
    public static SortedSet<String> namedIn(Plan plan) {
        SortedSet<String> names = donorsIn(plan);
        names.addAll(plan.territories().keySet());
        MapSpec map = plan.map();
        if (map != null) {
            names.addAll(map.geography().territories());
        }
        return names;
    }

    public static SortedSet<String> donorsIn(Plan plan) {
        SortedSet<String> donors = new TreeSet<>();
        Stream.concat(Stream.of(plan.borrowing()), plan.territories().values().stream())
                .forEach(rule -> {
                    if (rule.donors() instanceof Borrowing.Listed listed) {
                        donors.addAll(listed.territories());
                    }
                });
        return donors;
    }

    String read(Row row, Column column) {
        String text = row.id(column);
        String known = spellings.count(text);
        if (known != null) {
            return known;
        }
        String name = named.find(text);
        if (name == null && Words.isMissing(text)) {
            throw row.bad(
                    column, "the territory is missing. If this is its name, list it under 'territories' in the plan.");
        }
        if (!learning) {
            String taken = name != null ? name : text;
            return spellings.texts().size() < MOST_IN_A_TOPIC ? spellings.add(text, taken) : taken;
        }
        if (spellings.texts().size() == MOST_SPELLINGS) {
            throw new BadInputException("the column " + Spelling.quote(column.heading()) + " has more than "
                    + Numbers.count(MOST_SPELLINGS)
                    + " territories. Check columns.exposures.territory in the plan.");
        }
        return spellings.add(text, name);
    }

    /** See {@link Spellings#settle}. */
    public boolean settle() {
        return spellings.settle();
    }

    List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        spellings.warning("a territory").ifPresent(warnings::add);
        spellings.texts().stream()
                .filter(text -> named.find(text) == null && named.findCode(text) != null)
                .sorted()
                .findFirst()
                .ifPresent(
                        text -> warnings.add("the territory " + Spelling.quote(text) + " is kept apart from the plan's "
                                + Spelling.quote(Objects.requireNonNull(named.findCode(text)))
                                + (learning
                                        ? ". If they are the same, a spreadsheet has dropped leading zeros: export the column as text."
                                        : ". If they are the same, give the field a map.")));
        Set<String> names = spellings.names();
        names.stream()
                .filter(name -> name.matches(".+[.,;:]") && names.contains(name.substring(0, name.length() - 1)))
                .sorted()
                .findFirst()
                .ifPresent(name -> warnings.add("the territory " + Spelling.quote(name)
                        + " is kept apart from one without its last mark. If they are the same, correct the "
                        + (learning ? "file." : "source.")));
        if (learning) {
            return warnings;
        }
        Map<String, String> byFold = new HashMap<>();
        names.stream()
                .filter(name -> named.find(name) == null)
                .sorted()
                .filter(name -> byFold.putIfAbsent(Words.fold(name), name) != null)
                .findFirst()
                .ifPresent(name -> warnings.add("the territory " + Spelling.quote(name) + " is kept apart from "
                        + Spelling.quote(Objects.requireNonNull(byFold.get(Words.fold(name))))
                        + ". If they are the same, list one under 'territories' in the plan."));
        return warnings;
    }
}

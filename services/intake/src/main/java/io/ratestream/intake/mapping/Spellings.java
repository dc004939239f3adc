package io.ratestream.intake.mapping;

import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.messages.Spelling;
import io.ratestream.intake.files.Words;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Gives one name, the commonest, to a value that a file spells in several cases or spacings.
 *
 * <p>The commonest is known only after a whole pass. The first pass uses the first spelling that it meets, and {@link
 * #settle} says whether that was wrong and the file must be read again. Clean files are thus read once, and the names
 * never depend on the order of the rows.
 */
final class Spellings {
    private static final int MOST_REPORTED = 5;

    private final Map<String, Spelt> spellings = new HashMap<>();
    private final Map<String, String> chosen = new HashMap<>();

    private static final class Spelt {
        final boolean given;
        String name;
        long rows = 1;

        Spelt(String name, boolean given) {
            this.name = name;
            this.given = given;
        }
    }

    /** Counts a row with this text and returns its name; null if the text has not been {@linkplain #add added}. */
    @Nullable
    String count(String text) {
        Spelt spelt = spellings.get(text);
        if (spelt == null) {
            return null;
        }
        spelt.rows++;
        return spelt.name;
    }

    /** Counts the first row with this text and returns its name, which is the given one if there is one. */
    String add(String text, @Nullable String given) {
        String name = given != null ? given : chosen.computeIfAbsent(Words.fold(text), key -> text);
        spellings.put(text, new Spelt(name, given != null));
        return name;
    }

    Set<String> texts() {
        return Collections.unmodifiableSet(spellings.keySet());
    }

    Set<String> names() {
        return spellings.values().stream().map(spelt -> spelt.name).collect(Collectors.toSet());
    }

    /** Chooses the commonest spellings, and returns whether any differs from the one used so far. */
    boolean settle() {
        Map<String, String> commonest = new HashMap<>();
        spellings.entrySet().stream()
                .sorted(Comparator.<Map.Entry<String, Spelt>>comparingLong(e -> -e.getValue().rows)
                        .thenComparing(Map.Entry::getKey))
                .forEach(e -> commonest.putIfAbsent(Words.fold(e.getKey()), e.getKey()));
        boolean changed = false;
        for (Map.Entry<String, Spelt> entry : spellings.entrySet()) {
            if (!entry.getValue().given) {
                String name = commonest.getOrDefault(Words.fold(entry.getKey()), entry.getKey());
                changed |= !name.equals(entry.getValue().name);
                entry.getValue().name = name;
            }
        }
        return changed;
    }

    /** Names the texts that were read as another. */
    Optional<String> warning(String what) {
        List<String> respelt = spellings.entrySet().stream()
                .filter(e -> !e.getKey().equals(e.getValue().name))
                .map(e -> Spelling.quote(e.getKey()) + " as " + Spelling.quote(e.getValue().name))
                .sorted()
                .toList();
        return respelt.isEmpty()
                ? Optional.empty()
                : Optional.of(Numbers.count(respelt.size(), "other spelling") + " of " + what + ": read "
                        + String.join(", ", respelt.subList(0, Math.min(MOST_REPORTED, respelt.size())))
                        + (respelt.size() > MOST_REPORTED ? " and so on." : "."));
    }
}

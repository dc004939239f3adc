package io.ratestream.actuarial.messages;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Helps a message say what the user probably meant. */
public final class Spelling {
    private static final int LONGEST_QUOTED = 80;
    private static final int MOST_LISTED = 24;

    private Spelling() {}

    /** A user's text in quotes, cut short if long, with control characters made visible. */
    public static String quote(String text) {
        StringBuilder quoted = new StringBuilder("'");
        text.codePoints().limit(LONGEST_QUOTED).forEach(c -> {
            if (Character.isISOControl(c) || Character.getType(c) == Character.FORMAT) {
                quoted.append(String.format(Locale.ROOT, "\\u%04x", c));
            } else {
                quoted.appendCodePoint(c);
            }
        });
        return quoted.append(text.codePointCount(0, text.length()) > LONGEST_QUOTED ? "...'" : "'")
                .toString();
    }

    /** A sentence that offers the nearest choice, or lists the choices when none is near. */
    public static String hint(String text, Collection<String> choices) {
        if (choices.isEmpty()) {
            return "There is nothing to choose from.";
        }
        return nearest(text, choices)
                .map(choice -> "Did you mean " + quote(choice) + "?")
                .orElseGet(() -> "Expected one of " + list(choices) + ".");
    }

    /** The first of the choices, quoted and separated by commas, and how many more there are. */
    public static String list(Collection<String> choices) {
        String first = choices.stream().limit(MOST_LISTED).map(Spelling::quote).collect(Collectors.joining(", "));
        return choices.size() > MOST_LISTED ? first + " and " + (choices.size() - MOST_LISTED) + " more" : first;
    }

    /** The one choice nearest to the text, ignoring case, if it is within an edit per three letters or extends it. */
    public static Optional<String> nearest(String text, Collection<String> choices) {
        if (text.length() > LONGEST_QUOTED) {
            return Optional.empty();
        }
        String typed = text.toLowerCase(Locale.ROOT);
        int allowed = typed.length() / 3;
        int least = allowed + 1;
        List<String> best = new ArrayList<>();
        for (String choice : choices) {
            String candidate = choice.toLowerCase(Locale.ROOT);
            int edits = Math.abs(candidate.length() - typed.length()) > allowed ? allowed + 1 : edits(typed, candidate);
            if (typed.length() >= 3 && candidate.startsWith(typed)) {
                edits = Math.min(edits, allowed);
            }
            if (edits < least) {
                least = edits;
                best.clear();
            }
            if (edits == least && edits <= allowed) {
                best.add(choice);
            }
        }
        return best.size() == 1 ? Optional.of(best.get(0)) : Optional.empty();
    }

    /** Insertions, deletions, substitutions and swaps of neighbours: the optimal string alignment distance. */
    private static int edits(String a, String b) {
        int[][] cost = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int substitute = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(substitute, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[a.length()][b.length()];
    }

    /** Throws {@link BadInputException}, with the likely fix, at the first name that is not known. */
    public static void requireAmong(String kind, Collection<String> named, Collection<String> known) {
        SortedSet<String> choices = new TreeSet<>(known);
        for (String name : named) {
            if (!choices.contains(name)) {
                throw new BadInputException("there is no " + kind + " " + quote(name) + ". " + hint(name, choices));
            }
        }
    }
}

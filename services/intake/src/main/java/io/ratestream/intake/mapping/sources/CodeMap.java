package io.ratestream.intake.mapping.sources;

import io.ratestream.actuarial.event.InvalidEvent;
import io.ratestream.actuarial.messages.Spelling;
import io.ratestream.actuarial.plan.Decimals;
import io.ratestream.actuarial.plan.SourceSpec.Cell;
import io.ratestream.actuarial.plan.SourceSpec.Unlisted;
import io.ratestream.intake.files.Vocabulary;
import io.ratestream.intake.files.Words;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Applies one cell's {@code map}, and notes the codes that it does not list. Not thread-safe.
 *
 * <p>Such a code is doubtful where nothing checks it afterwards: it would become a territory or level of its own, or pass
 * for a quantity. It is also doubtful, {@code otherwise} or not, if it is a listed code but for case or leading zeros.
 */
final class CodeMap {
    private static final int MOST_NAMED = 20;

    /** What would become of a code that passes unchanged. */
    enum Use {
        /** Any text is taken, as for a territory. */
        NAME,
        /** Any number is taken. */
        QUANTITY,
        /** It is refused unless it is valid, as for a listed level. */
        CHECKED,
        /** It is an id, which a map only gives another name, and which must not be quoted. */
        ID
    }

    private final Cell cell;
    private final Use use;
    private final Vocabulary codes;
    private final Set<String> expected;
    private final boolean codesAreNumbers;
    private final Consumer<String> doubts;
    private final Map<String, String> messages = new HashMap<>();

    /**
     * Takes the cell's map as it is.
     *
     * @param named values that the plan knows besides the map's own
     * @param doubts is given a sentence for each doubtful value; they are of {@link #MOST_NAMED} kinds and one more at most
     */
    CodeMap(Cell cell, Use use, Collection<String> named, Consumer<String> doubts) {
        this.cell = cell;
        this.use = use;
        this.doubts = doubts;
        codes = Vocabulary.of(cell.codes().keySet());
        expected = new HashSet<>(named);
        expected.addAll(cell.codes().values());
        codesAreNumbers = cell.codes().keySet().stream().anyMatch(code -> !Double.isNaN(Decimals.parse(code)));
    }

    /** Throws {@link InvalidEvent} for a code that is not listed, if the plan asks for that. */
    String apply(String text) {
        if (cell.codes().isEmpty()) {
            return Objects.requireNonNullElse(cell.otherwise(), text);
        }
        // A database pads the codes of a fixed-width column.
        String code = cell.codes().containsKey(text) ? text : Words.clean(text);
        String meaning = cell.codes().get(code);
        if (meaning != null) {
            return meaning;
        }
        if (cell.unlisted() == Unlisted.REJECT) {
            throw new InvalidEvent(
                    cell.key(), "its map does not list " + (use == Use.ID ? "this id" : Spelling.quote(code)));
        }
        if (cell.unlisted() == Unlisted.WARN && use != Use.ID && isDoubtful(code)) {
            doubts.accept(message(code));
        }
        return Objects.requireNonNullElse(cell.otherwise(), text);
    }

    private boolean isDoubtful(String code) {
        if (cell.otherwise() != null) {
            return codes.findCode(code) != null;
        }
        return use == Use.NAME ? !expected.contains(code) : use == Use.QUANTITY && codesAreNumbers;
    }

    private String message(String code) {
        if (messages.size() == MOST_NAMED && !messages.containsKey(code)) {
            return cell.key() + ": its map lacks further codes too.";
        }
        return messages.computeIfAbsent(code, unused -> {
            String near = codes.findCode(code);
            return cell.key() + ": its map does not list " + Spelling.quote(code)
                    + (near == null ? "" : " (only " + Spelling.quote(near) + ")")
                    + (cell.otherwise() == null
                            ? ", which is taken as it stands. List it, or add unlisted: reject or unlisted: keep."
                            : ", which is taken as " + Spelling.quote(cell.otherwise()) + ". List it.");
        });
    }
}

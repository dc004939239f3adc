package io.ratestream.actuarial.messages;

import java.math.BigDecimal;
import java.util.regex.Pattern;

/** Cells of a CSV file that a spreadsheet will read as they were meant. */
public final class Cells {
    private static final Pattern FORMULA = Pattern.compile("(?s)([\\t\\r]|\\s*[=+\\-@]).*");
    private static final Pattern NUMBER = Pattern.compile("[+-]\\d[\\d.,]*([eE][+-]?\\d+)?|-");

    private static final Pattern GUARD = Pattern.compile("^'(?=[=+\\-@])");

    private Cells() {}

    /** Puts an apostrophe before text that a spreadsheet would run as a formula. A signed number is left alone. */
    public static String text(String text) {
        return FORMULA.matcher(text).matches() && !NUMBER.matcher(text).matches() ? "'" + text : text;
    }

    /** Every digit needed to read the same number back, with a decimal point and, within reason, no exponent. */
    public static String number(double value) {
        double size = Math.abs(value);
        return size == 0 || (size > 1e-12 && size < 1e18)
                ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
                : Double.toString(value);
    }

    /** The text that {@link #text} was given. */
    public static String unguarded(String cell) {
        return GUARD.matcher(cell).replaceFirst("");
    }
}

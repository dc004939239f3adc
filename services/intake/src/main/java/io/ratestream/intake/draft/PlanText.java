package io.ratestream.intake.draft;

import java.util.Collection;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Builds YAML line by line. Names from the user's files are quoted, so that none can be read as syntax. */
final class PlanText {
    private static final Pattern PLAIN = Pattern.compile("-?[\\p{L}\\d][\\p{L}\\d_.+/ -]*");
    private static final int COMMENT_COLUMN = 34;

    private final StringBuilder text = new StringBuilder();

    PlanText line(String line) {
        text.append(line).append('\n');
        return this;
    }

    PlanText line(String line, String comment) {
        return line(
                comment.isEmpty()
                        ? line
                        : line + " ".repeat(Math.max(2, COMMENT_COLUMN - line.length())) + "# " + comment);
    }

    static String scalar(String value) {
        if (PLAIN.matcher(value).matches()) {
            return value;
        }
        StringBuilder quoted = new StringBuilder("\"");
        value.codePoints().forEach(c -> {
            if (Character.isISOControl(c)
                    || Character.getType(c) == Character.FORMAT
                    || c == 0x2028
                    || c == 0x2029
                    || c == 0xfffe
                    || c == 0xffff) {
                quoted.append(String.format(Locale.ROOT, "\\U%08x", c));
            } else {
                quoted.append(c == '"' || c == '\\' ? "\\" : "").appendCodePoint(c);
            }
        });
        return quoted.append('"').toString();
    }

    static String list(Collection<String> values) {
        return values.stream().map(PlanText::scalar).collect(Collectors.joining(", ", "[", "]"));
    }

    @Override
    public String toString() {
        return text.toString();
    }
}

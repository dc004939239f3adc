package io.ratestream.actuarial.event;

import java.time.LocalDate;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A calendar year, quarter or month.
 *
 * @param start its first day
 * @param months 12, 3 or 1
 */
public record Period(LocalDate start, int months) implements Comparable<Period> {
    private static final Pattern FORM = Pattern.compile("(\\d{4})(?:-?[Qq]([1-4])|-(0?[1-9]|1[0-2]))?");

    public Period {
        if (months != 1 && months != 3 && months != 12) {
            throw new IllegalArgumentException("A period is 1, 3 or 12 months long, not " + months);
        }
        if (start.getDayOfMonth() != 1 || (start.getMonthValue() - 1) % months != 0) {
            throw new IllegalArgumentException("No period of " + months + " months starts on " + start);
        }
    }

    /**
     * Reads {@code 2003}, {@code 2003-Q2} or {@code 2003-04}.
     *
     * @throws InvalidEvent for any other form
     */
    public static Period parse(String text) {
        Matcher parts = FORM.matcher(text);
        if (!parts.matches()) {
            throw new InvalidEvent(
                    "period", "'" + text + "' is not a year (2003), quarter (2003-Q2) or month (2003-04)");
        }
        int year = Integer.parseInt(parts.group(1));
        if (parts.group(2) != null) {
            return new Period(LocalDate.of(year, 3 * Integer.parseInt(parts.group(2)) - 2, 1), 3);
        }
        if (parts.group(3) != null) {
            return new Period(LocalDate.of(year, Integer.parseInt(parts.group(3)), 1), 1);
        }
        return new Period(LocalDate.of(year, 1, 1), 12);
    }

    /** The period of the given length that holds a date. */
    public static Period holding(LocalDate date, int months) {
        return new Period(LocalDate.of(date.getYear(), (date.getMonthValue() - 1) / months * months + 1, 1), months);
    }

    /** The first day after the period. */
    public LocalDate end() {
        return start.plusMonths(months);
    }

    @Override
    public int compareTo(Period other) {
        int byStart = start.compareTo(other.start);
        return byStart != 0 ? byStart : Integer.compare(months, other.months);
    }

    @Override
    public String toString() {
        return switch (months) {
            case 12 -> Integer.toString(start.getYear());
            case 3 -> start.getYear() + "-Q" + (start.getMonthValue() + 2) / 3;
            default -> String.format(Locale.ROOT, "%d-%02d", start.getYear(), start.getMonthValue());
        };
    }
}

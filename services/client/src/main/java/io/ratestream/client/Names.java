package io.ratestream.client;

import java.util.List;

/** Puts users' names into error messages, at a bounded length. */
final class Names {
    private static final int LISTED = 12;
    private static final int LONGEST = 100;

    private Names() {}

    static String quoted(Object value) {
        String text = value.toString();
        String shown = text.length() > LONGEST ? text.substring(0, LONGEST) + "..." : text;
        return "'" + shown.replaceAll("\\p{Cc}", "?") + "'";
    }

    static String some(List<String> names) {
        String listed = String.join(
                ", ", names.stream().limit(LISTED).map(Names::quoted).toList());
        return names.size() > LISTED ? listed + " and " + (names.size() - LISTED) + " more" : listed;
    }
}

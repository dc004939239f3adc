package io.ratestream.cli.service;

import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** The series on a page of Prometheus metrics, to hold queries against. */
final class Series {
    private static final Pattern SELECTOR = Pattern.compile("\\b(?:ratestream|jvm|process)_[a-z_]+(?:\\{[^}]*})?");
    private static final Pattern FIXED_LABEL = Pattern.compile("\\w+=\"[\\w ]+\"");
    private static final String SET_BY_PROMETHEUS = "job=";

    private final List<String> lines;

    Series(String page) {
        lines = page.lines().toList();
    }

    /** Every metric in a file of queries, with its label matchers. */
    static List<String> namedIn(String text) {
        return SELECTOR.matcher(text.replace("\\\"", "\""))
                .results()
                .map(MatchResult::group)
                .toList();
    }

    /** Whether one series has the selector's name and all of its fixed label values. */
    boolean has(String selector) {
        String name = selector.replaceFirst("\\{.*", "");
        List<String> labels = FIXED_LABEL
                .matcher(selector)
                .results()
                .map(MatchResult::group)
                .filter(label -> !label.startsWith(SET_BY_PROMETHEUS))
                .toList();
        return lines.stream()
                .anyMatch(line -> line.startsWith(name + "{") && labels.stream().allMatch(line::contains));
    }
}

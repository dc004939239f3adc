package io.ratestream.processor;

import io.ratestream.actuarial.plan.Fingerprint;
import io.ratestream.avro.LoadStatus;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Names the load that an instance marks while its sources are behind, and tells those that a killed instance has left.
 *
 * <p>A load's name says which topics it is about. An instance that finds the same topics caught up can end it once it is no
 * longer renewed. A load of another plan's topics gets its whole timeout first.
 */
final class SourceLoads {
    static final Duration TIMEOUT = Duration.ofMinutes(2);
    static final Duration RENEWAL = Duration.ofSeconds(1);

    private static final Duration ABANDONED_AFTER = RENEWAL.multipliedBy(5);
    private static final int DIGITS = 8;
    private static final Pattern NAMES = Pattern.compile("sources-.+-[0-9a-f]{" + DIGITS + "}");

    final String own;

    private final String suffix;

    SourceLoads(String instance, Collection<String> topics) {
        Fingerprint fingerprint = new Fingerprint();
        topics.stream().sorted().forEach(fingerprint::add);
        suffix = "-" + fingerprint.hex(DIGITS);
        own = "sources-" + instance + suffix;
    }

    List<String> abandoned(List<LoadStatus> open, Instant now) {
        return open.stream()
                .filter(load -> NAMES.matcher(load.getId()).matches())
                .filter(load -> now.isAfter(
                        load.getId().endsWith(suffix)
                                ? load.getExpiresAt().minus(TIMEOUT).plus(ABANDONED_AFTER)
                                : load.getExpiresAt()))
                .map(LoadStatus::getId)
                .toList();
    }
}

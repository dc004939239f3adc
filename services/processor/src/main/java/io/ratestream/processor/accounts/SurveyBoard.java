package io.ratestream.processor.accounts;

import io.ratestream.actuarial.accounts.Credibility;
import io.ratestream.actuarial.accounts.Scheme;
import io.ratestream.actuarial.accounts.Survey;
import io.ratestream.actuarial.encoding.ByteReader;
import io.ratestream.actuarial.encoding.ByteWriter;
import io.ratestream.actuarial.plan.AccountsSpec;
import io.ratestream.processor.stage.Address;
import io.ratestream.processor.stage.Channel;
import io.ratestream.processor.stage.Deployment;
import io.ratestream.processor.stage.Task;
import io.ratestream.processor.statistics.Mirror;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The latest survey of each partition's accounts, and what they show together. Every instance has all of them, from the
 * statistics topic, so all come to the same scheme. Thread-safe.
 */
public final class SurveyBoard {
    private static final int FORMAT = 1;

    /** A balance that was found under a credibility further off than this is not used. */
    private static final double USABLE = 0.05;

    /**
     * What the surveys of one coverage show.
     *
     * @param scheme absent until every partition has been surveyed under about this credibility
     */
    record Findings(Credibility credibility, @Nullable Scheme scheme) {
        static final Findings NONE = new Findings(Credibility.NONE, null);

        boolean isNear(Findings other, double tolerance) {
            return credibility.isNear(other.credibility, tolerance)
                    && ((scheme == null || other.scheme == null)
                            ? (scheme == null && other.scheme == null)
                            : Math.abs(scheme.balance() / other.scheme.balance() - 1) <= tolerance);
        }
    }

    private final Deployment deployment;
    private final Map<String, SortedMap<Integer, Survey>> surveys = new HashMap<>();
    private final Map<String, Findings> findings = new HashMap<>();

    public SurveyBoard(Deployment deployment) {
        this.deployment = deployment;
    }

    /** Sends a task's survey to every instance, and notes it here at once. */
    void send(Task task, String coverage, Survey survey) {
        String key = task.partition() + "/" + coverage;
        byte[] value =
                survey.write(new ByteWriter().octet(FORMAT).text(terms())).toBytes();
        task.send(new Address(Channel.STATISTICS, task.partition(), Mirror.SURVEYS + key), value);
        take(key, value);
    }

    /** Takes what some task has sent. A survey that was made under other terms in the plan is passed over. */
    public synchronized void take(String key, byte[] value) {
        ByteReader in = ByteReader.versioned(value, FORMAT, "survey of accounts");
        if (in.text().equals(terms())) {
            String[] place = key.split("/", 2);
            surveys.computeIfAbsent(place[1], unused -> new TreeMap<>())
                    .put(Integer.parseInt(place[0]), Survey.read(spec(), in));
            findings.remove(place[1]);
        }
    }

    synchronized Findings findings(String coverage) {
        return findings.computeIfAbsent(coverage, this::addUp);
    }

    private Findings addUp(String coverage) {
        Collection<Survey> parts =
                surveys.getOrDefault(coverage, Collections.emptySortedMap()).values();
        if (parts.size() < deployment.partitions()) {
            return Findings.NONE;
        }
        Survey total = new Survey(spec(), Credibility.NONE);
        parts.forEach(total::add);
        Credibility credibility = total.credibility();
        boolean balanced = total.hasExperience()
                && parts.stream().allMatch(part -> part.assumed().isNear(credibility, USABLE));
        return new Findings(
                credibility,
                balanced ? new Scheme(spec(), credibility, total.balance(), total.plausibleVariance()) : null);
    }

    private String terms() {
        return spec().variance() + " " + spec().fading() + " " + spec().claimLimit();
    }

    private AccountsSpec spec() {
        return Objects.requireNonNull(deployment.plan().accounts());
    }
}

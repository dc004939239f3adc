package io.ratestream.loadtest.faults;

import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.plan.PlanReader;
import io.ratestream.avro.Claim;
import io.ratestream.avro.Exposure;
import io.ratestream.client.Connection;
import io.ratestream.server.topics.TopicRole;
import io.ratestream.server.topics.TopicSetup;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Runs instances of the service under steady load through faults, and checks that nothing was lost or repeated. */
@Command(
        name = "faults",
        description =
                "Kills, freezes, cuts off and restores real instances and their three brokers under load. Times"
                        + " each recovery, then checks the statistics and modifiers against files, and every version of every table.")
public final class FaultRun implements Callable<Integer> {
    private static final int MOST_TERRITORIES = 200;
    private static final int MOST_FAULTS = 200;
    private static final int MOST_PARTITIONS = 16;
    private static final int HIGHEST_RATE = 10_000;
    private static final int LONGEST_PATIENCE = 3_600;
    private static final int PROBES_WITHOUT_FAULT = 3;

    @Spec
    private CommandSpec spec = CommandSpec.create();

    @Option(names = "--seed", description = "Decides the events, the order of the faults and their victims.")
    private long seed = 1;

    @Option(names = "--rate", paramLabel = "N", description = "Events a second.")
    private int rate = 1_000;

    @Option(names = "--territories", paramLabel = "N", description = "Territories under load.")
    private int territories = 24;

    @Option(names = "--partitions", paramLabel = "N", description = "Of each input topic, and of the ledger.")
    private int partitions = TopicSetup.DEFAULT_PARTITIONS;

    @Option(names = "--faults", split = ",", paramLabel = "FAULT", description = "Any of ${COMPLETION-CANDIDATES}.")
    private List<Fault> faults = List.of(Fault.values());

    @Option(names = "--repeat", paramLabel = "N", description = "How often to stage each of them.")
    private int repeat = 1;

    @Option(names = "--session-timeout", paramLabel = "SECONDS", description = "In place of the service's own.")
    private @Nullable Integer sessionTimeout;

    @Option(names = "--set", split = ",", paramLabel = "KEY=VALUE", description = "Kafka settings for the instances.")
    private Map<String, String> settings = new HashMap<>();

    @Option(names = "--refresh", paramLabel = "SECONDS", description = "The plan's, which also paces commits.")
    private int refresh = 1;

    @Option(names = "--back-to-back", description = "Starts each fault once every server is up. Times then overlap.")
    private boolean backToBack;

    @Option(names = "--patience", paramLabel = "SECONDS", description = "The longest that any wait may take.")
    private int patience = 180;

    @Override
    public Integer call() throws IOException, InterruptedException {
        require("--rate", rate, 10, HIGHEST_RATE);
        require("--territories", territories, 2, MOST_TERRITORIES);
        require("--partitions", partitions, 1, MOST_PARTITIONS);
        require("--refresh", refresh, 1, 60);
        require("--patience", patience, 30, LONGEST_PATIENCE);
        require("the number of faults", (long) faults.size() * repeat, 1, MOST_FAULTS);
        Path folder = Files.createTempDirectory("ratestream-faults-");
        try {
            run(folder, new PrintWriter(spec.commandLine().getOut(), true));
        } catch (RuntimeException failed) {
            PrintWriter err = spec.commandLine().getErr();
            (failed instanceof IllegalStateException ? String.valueOf(failed.getMessage()) : failed.toString())
                    .lines()
                    .forEach(problem -> err.println("FAILED: " + problem));
            err.println("The logs and data are in " + folder);
            return 1;
        }
        Utils.delete(folder.toFile());
        return 0;
    }

    private void require(String what, long value, int least, int most) {
        if (value < least || value > most) {
            throw new ParameterException(spec.commandLine(), what + " is from " + least + " to " + most);
        }
    }

    private void run(Path folder, PrintWriter out) throws IOException, InterruptedException {
        EndlessBook book = new EndlessBook(seed, territories);
        String yaml = book.plan("faults", refresh);
        Plan plan = PlanReader.read(yaml, "plan.yaml");
        Map<String, String> overrides = new HashMap<>(settings);
        if (sessionTimeout != null) {
            overrides.put("session.timeout.ms", String.valueOf(sessionTimeout * 1_000L));
        }
        try (Site site = new Site(folder, yaml, partitions, overrides, Duration.ofSeconds(patience))) {
            Connection connection = open(site, plan);
            try (Watch watch = new Watch(connection);
                    Traffic traffic = new Traffic(connection, plan, book, rate, partitions)) {
                out.printf(
                        Locale.ROOT,
                        "Seed %d: 3 brokers, 2 instances with a standby each, %,d events/s%n%n",
                        seed,
                        rate);
                watch.start();
                Audit audit = new Audit(plan, book.asOf(), site, traffic, watch);
                int staged = stageAll(audit, out);
                summarise(staged, audit.pass(), watch.versionsPublished(), out);
            }
        }
    }

    private Connection open(Site site, Plan plan) throws IOException, InterruptedException {
        site.cluster.start();
        site.startRegistry();
        Connection connection = Connection.of(plan.name(), site.settings()).withDeliveryTimeout(site.patience);
        site.register(connection.registry(), connection.topics().exposures(), Exposure.getClassSchema());
        site.register(connection.registry(), connection.topics().claims(), Claim.getClassSchema());
        site.awaitBrokers();
        Map<String, TopicRole> topics = TopicSetup.inputs(connection.topics());
        topics.put(SourceRecords.TOPIC, TopicRole.RECORD);
        TopicSetup.ensure(site.settings(), topics, partitions);
        site.addInstance();
        site.addInstance();
        return connection;
    }

    private int stageAll(Audit audit, PrintWriter out) throws IOException, InterruptedException {
        Map<String, DoubleSummaryStatistics> times = new HashMap<>();
        Faults stage = new Faults(audit, backToBack, new Random(seed), (what, time) -> {
            double seconds = time.toMillis() / 1e3;
            times.computeIfAbsent(what, unused -> new DoubleSummaryStatistics()).accept(seconds);
            out.printf(Locale.ROOT, "%tT  %-56s %5.1f%n", LocalTime.now(ZoneOffset.UTC), what, seconds);
        });
        out.printf(Locale.ROOT, "%-8s  %-56s %s%n", "UTC", "Fault", "Seconds until a later event is in the tables");
        stage.awaitServers();
        stage.awaitTables();
        audit.traffic().start();
        for (int probe = 0; probe < PROBES_WITHOUT_FAULT && !backToBack; probe++) {
            stage.time(Faults.NONE);
        }
        List<Fault> order = new ArrayList<>();
        Collections.nCopies(repeat, faults).forEach(order::addAll);
        Collections.shuffle(order, new Random(seed));
        for (Fault fault : order) {
            stage.stage(fault);
        }
        DoubleSummaryStatistics takeovers = times.get(Faults.TAKEOVER);
        if (takeovers != null) {
            out.printf(
                    Locale.ROOT,
                    "%nTakeover after kill -9: mean %.1f s of %d, from %.1f to %.1f, with the probe's own time.%n",
                    takeovers.getAverage(),
                    takeovers.getCount(),
                    takeovers.getMin(),
                    takeovers.getMax());
        }
        return order.size();
    }

    private static void summarise(int faults, Expectation met, long versions, PrintWriter out) {
        out.printf(
                Locale.ROOT,
                "%n%d faults, %,d events: the statistics of all %d territories, and the counts, equal those of fit.%n",
                faults,
                met.counts().getEvents(),
                met.digests().size());
        DoubleSummaryStatistics modifiers = met.modifiers().values().stream()
                .mapToDouble(result -> result.modifier())
                .summaryStatistics();
        out.printf(
                Locale.ROOT,
                "%,d modifiers, from %.2f to %.2f, are within a step of those from files.%n",
                modifiers.getCount(),
                modifiers.getMin(),
                modifiers.getMax());
        out.printf(
                Locale.ROOT,
                "%,d tables: no version went back, was skipped or had two contents. No event was rejected.%n",
                versions);
    }
}

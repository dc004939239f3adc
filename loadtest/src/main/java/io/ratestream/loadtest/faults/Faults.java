package io.ratestream.loadtest.faults;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Stages each fault, and times the recovery: until a probe sent after the fault is in the committed tables. */
final class Faults {
    static final String NONE = "none";
    static final String TAKEOVER = "kill -9, the other takes over";

    /** So many that one may still be unfinished in the moment between reading the metric and the kill. */
    private static final int FITS_IN_HAND = 2;

    /** A partition may end before any timeout, or outlast both the session and the transaction. */
    private static final int LONGEST_PARTITION_SECONDS = 20;

    private final Audit audit;
    private final Site site;
    private final Traffic traffic;
    private final Watch watch;
    private final boolean backToBack;
    private final Random random;
    private final BiConsumer<String, Duration> report;

    /** @param backToBack whether to go on as soon as every server is up, without waiting for current tables */
    Faults(Audit audit, boolean backToBack, Random random, BiConsumer<String, Duration> report) {
        this.audit = audit;
        this.backToBack = backToBack;
        this.random = random;
        this.report = report;
        site = audit.site();
        traffic = audit.traffic();
        watch = audit.watch();
    }

    void stage(Fault fault) throws IOException, InterruptedException {
        switch (fault) {
            case KILL -> kill();
            case KILL_MID_FIT -> killMidFit();
            case BROKER -> killBrokers();
            case REGISTRY -> stopRegistry();
            case WIPE -> wipe();
            case PAUSE -> pause();
            case ADD -> add();
            case LEADER ->
                killBroker("a partition's leader", site.find("a leader", () -> site.admin.someLeader(random)));
            case COORDINATOR ->
                killBroker(
                        "a transaction's coordinator",
                        site.find("an open transaction", () -> site.admin.someCoordinator(random)));
            case PARTITION -> partition();
            case ISOLATE -> isolate();
            case WIDEN -> widen();
            case RESTORE -> restore();
        }
        awaitServers();
        if (!backToBack) {
            awaitTables();
        }
    }

    void awaitServers() throws InterruptedException {
        site.awaitBrokers();
        for (Instance instance : site.instances()) {
            site.await("every instance to be ready", instance::isReady);
        }
    }

    void awaitTables() throws InterruptedException {
        Map<String, Long> claims = traffic.probe();
        site.await("current tables", () -> watch.shows(claims));
    }

    void time(String what) throws InterruptedException {
        time(what, System.nanoTime(), traffic.probe());
    }

    private void timeReturn(String what) throws InterruptedException {
        if (!backToBack) {
            time(what);
        }
    }

    private void kill() throws IOException, InterruptedException {
        Instance victim = victim();
        long killed = System.nanoTime();
        victim.process.kill();
        time(TAKEOVER, killed, traffic.probe());
        victim.process.start();
    }

    private void killMidFit() throws IOException, InterruptedException {
        Instance victim = victim("fits in progress", one -> one.metric("ratestream_fits_pending") >= FITS_IN_HAND);
        victim.process.kill();
        victim.process.start();
        time("kill -9 in the middle of fits, restarted at once");
    }

    private void killBrokers() throws IOException, InterruptedException {
        site.cluster.kill();
        site.cluster.start();
        time("kill -9 of every broker, restarted at once");
    }

    private void killBroker(String role, int node) throws IOException, InterruptedException {
        Child broker = site.cluster.brokers.get(node);
        broker.kill();
        time("kill -9 of " + role);
        broker.start();
    }

    private void stopRegistry() throws InterruptedException {
        Supplier<Map<String, Long>> probe = traffic.probeInNewSchema(site);
        site.stopRegistry();
        Map<String, Long> claims = probe.get();
        site.await("events to be set aside", () -> watch.counts().getWaiting() > 0);
        long eventsThen = watch.counts().getEvents();
        site.await("other events to go on", () -> watch.counts().getEvents() > eventsThen);
        long back = System.nanoTime();
        site.startRegistry();
        time("registry back, with events in a new schema waiting", back, claims);
    }

    private void wipe() throws IOException, InterruptedException {
        Instance victim = victim();
        victim.process.kill();
        victim.wipeState();
        victim.process.start();
        time("kill -9, restarted with its state folder wiped");
    }

    private void pause() throws IOException, InterruptedException {
        Instance victim = victim();
        victim.process.signal("STOP");
        time("instance frozen, the other takes over");
        victim.process.signal("CONT");
        timeReturn("the frozen instance comes back");
    }

    private void add() throws IOException, InterruptedException {
        long started = System.nanoTime();
        Instance added = site.addInstance();
        site.await("the new instance to be ready", added::isReady);
        time("instance added, from its start", started, traffic.probe());
        site.retireInstance();
        timeReturn("the oldest instance has stopped for good");
    }

    private void partition() throws InterruptedException {
        int seconds = 1 + random.nextInt(LONGEST_PARTITION_SECONDS);
        IntStream.range(0, Cluster.SIDES).forEach(site.cluster::cut);
        Thread.sleep(Duration.ofSeconds(seconds).toMillis());
        site.cluster.heal();
        time("all instances back after " + seconds + " s cut off from the brokers");
    }

    private void isolate() throws InterruptedException {
        site.cluster.cut(victim().side);
        time("instance cut off, the other takes over");
        site.cluster.heal();
        timeReturn("the instance that was cut off comes back");
    }

    private void widen() throws InterruptedException {
        String topic = traffic.inputs().get(random.nextInt(traffic.inputs().size()));
        traffic.widen(topic, site);
        time("partition added to " + topic);
    }

    /**
     * A restore rebuilds the statistics, which would hide any harm done so far, so that is looked for first. Nothing is sent or
     * published between the backup and the loss. The instances keep their state folders, which they must not trust.
     */
    private void restore() throws IOException, InterruptedException {
        audit.pass();
        site.instances().forEach(instance -> instance.process.kill());
        site.runOnBackup("backup", "--output");
        watch.close();
        site.await("the service's topics to go", () -> site.admin.erase(topic -> !topic.equals(SourceRecords.TOPIC)));
        long began = System.nanoTime();
        site.runOnBackup("restore", "--from");
        traffic.expectSourceAgain();
        for (Instance instance : site.instances()) {
            instance.process.start();
        }
        watch.start();
        traffic.start();
        time("topics and groups lost, from the start of restore", began, traffic.probe());
    }

    /** One of the instances that rate territories, since losing another would show little. */
    private Instance victim() throws InterruptedException {
        return victim("an instance that rates", one -> one.metric("ratestream_tables") > 0);
    }

    /** Returns as soon as one is seen to be suitable, trying them in a seeded order. */
    private Instance victim(String what, Predicate<Instance> suitable) throws InterruptedException {
        List<Instance> candidates = new ArrayList<>(site.instances());
        Collections.shuffle(candidates, random);
        return site.find(what, () -> candidates.stream().filter(suitable).findFirst());
    }

    private void time(String what, long since, Map<String, Long> claims) throws InterruptedException {
        site.await("tables after: " + what, () -> watch.shows(claims));
        report.accept(what, Duration.ofNanos(System.nanoTime() - since));
    }
}

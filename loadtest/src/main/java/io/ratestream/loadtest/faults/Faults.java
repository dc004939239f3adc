package io.ratestream.loadtest.faults;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.LongSupplier;
import java.util.function.Predicate;

/** Stages each fault, and times the recovery: until a probe sent after the fault is in the committed tables. */
final class Faults {
    /** So many that some are still unfinished in the moment between reading the metric and the kill. */
    private static final int FITS_IN_HAND = 4;

    private final Site site;
    private final Traffic traffic;
    private final Watch watch;
    private final Random random;
    private final BiConsumer<String, Duration> report;

    Faults(Site site, Traffic traffic, Watch watch, Random random, BiConsumer<String, Duration> report) {
        this.site = site;
        this.traffic = traffic;
        this.watch = watch;
        this.random = random;
        this.report = report;
    }

    void stage(Fault fault) throws IOException, InterruptedException {
        switch (fault) {
            case KILL -> kill();
            case KILL_MID_FIT -> killMidFit();
            case BROKER -> killBroker();
            case REGISTRY -> stopRegistry();
            case WIPE -> wipe();
            case PAUSE -> pause();
            case ADD -> add();
        }
        awaitAllReady();
    }

    void warmUp() throws InterruptedException {
        long claims = traffic.probe();
        awaitAllReady();
        site.await("the first tables", () -> watch.shows(claims));
    }

    private void awaitAllReady() throws InterruptedException {
        site.await("every instance to be ready", () -> site.instances().stream().allMatch(Instance::isReady));
    }

    void time(String what) throws InterruptedException {
        time(what, System.nanoTime(), traffic.probe());
    }

    private void kill() throws IOException, InterruptedException {
        Instance victim = victim();
        victim.process.kill();
        time("kill -9, the others take over");
        victim.process.start();
    }

    private void killMidFit() throws IOException, InterruptedException {
        Instance victim = victim("fits in progress", one -> one.metric("ratestream_fits_pending") >= FITS_IN_HAND);
        victim.process.kill();
        victim.process.start();
        time("kill -9 in the middle of fits, restarted at once");
    }

    private void killBroker() throws IOException, InterruptedException {
        site.broker.kill();
        site.broker.start();
        time("kill -9 of the broker, restarted at once");
    }

    private void stopRegistry() throws InterruptedException {
        LongSupplier probe = traffic.probeInNewSchema(site);
        site.stopRegistry();
        long claims = probe.getAsLong();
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
        time("instance frozen, the others take over");
        victim.process.signal("CONT");
        time("the frozen instance comes back");
    }

    private void add() throws IOException, InterruptedException {
        long started = System.nanoTime();
        Instance added = site.addInstance();
        site.await("the new instance to take work", () -> owns(added));
        time("instance added, until it rates territories", started, traffic.probe());
    }

    /** One of the instances that rate territories, since losing another would show little. */
    private Instance victim() throws InterruptedException {
        return victim("an instance that rates", Faults::owns);
    }

    /** Returns as soon as one is seen to be suitable, trying them in a seeded order. */
    private Instance victim(String what, Predicate<Instance> suitable) throws InterruptedException {
        List<Instance> candidates = new ArrayList<>(site.instances());
        Collections.shuffle(candidates, random);
        List<Instance> found = new ArrayList<>();
        site.await(what, () -> {
            candidates.stream().filter(suitable).findFirst().ifPresent(found::add);
            return !found.isEmpty();
        });
        return found.get(0);
    }

    private static boolean owns(Instance instance) {
        return instance.metric("ratestream_tables") > 0;
    }

    private void time(String what, long since, long probeClaims) throws InterruptedException {
        site.await("tables after: " + what, () -> watch.shows(probeClaims));
        report.accept(what, Duration.ofNanos(System.nanoTime() - since));
    }
}

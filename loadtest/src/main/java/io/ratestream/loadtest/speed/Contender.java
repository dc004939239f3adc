package io.ratestream.loadtest.speed;

import com.sun.management.GarbageCollectionNotificationInfo;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.plan.PlanReader;
import io.ratestream.processor.RatingService;
import io.ratestream.processor.ServiceSettings;
import io.ratestream.schemas.SchemaRegistry;
import java.io.IOException;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import javax.management.NotificationEmitter;
import javax.management.openmbean.CompositeData;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.streams.StreamsConfig;

/** The process of one job, as {@link Rig} starts it. It ends when its standard input does. */
final class Contender {
    static final Duration LIMIT = Duration.ofMinutes(30);

    /** When a job had its last result, and what that was. */
    record Finish(long nanos, String result) {}

    private Contender() {}

    public static void main(String[] args) {
        Thread.setDefaultUncaughtExceptionHandler((thread, failure) -> {
            System.err.println(thread.getName() + " failed: " + failure + ", caused by " + failure.getCause());
            Runtime.getRuntime().halt(1);
        });
        new Thread(Contender::exitWithInput).start();
        try {
            run(args);
        } catch (Exception failure) {
            throw new IllegalStateException(failure);
        }
    }

    private static void run(String[] args) throws Exception {
        AtomicLong heap = watchHeap();
        Plan plan = PlanReader.read(Files.readString(Path.of(args[1])), args[1]);
        Map<String, Object> kafka = Map.of(
                StreamsConfig.BOOTSTRAP_SERVERS_CONFIG,
                args[2],
                SchemaRegistry.URL,
                args[3],
                StreamsConfig.mainConsumerPrefix(ConsumerConfig.INTERCEPTOR_CLASSES_CONFIG),
                FirstRecord.class.getName());
        ServiceSettings settings = ServiceSettings.of(kafka, Path.of(args[4])).withThreads(Integer.parseInt(args[6]));
        long events = Long.parseLong(args[5]);
        Finish finish = switch (Job.valueOf(args[0])) {
            case DECODE -> new Baseline(plan, settings).decode(events);
            case DSL -> DslJob.run(new Baseline(plan, settings), plan, events);
            case RATESTREAM -> {
                RatingService.start(plan, settings, new SimpleMeterRegistry()).awaitSettled(LIMIT);
                yield new Finish(System.nanoTime(), "");
            }
        };
        Duration cpu = ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO);
        System.out.println(new Outcome(
                        FirstRecord.secondsUntil(finish.nanos()),
                        cpu.toMillis() / 1e3,
                        heap.get(),
                        sizeOf(settings.stateDir()),
                        finish.result())
                .line());
    }

    private static void exitWithInput() {
        try {
            System.in.readAllBytes();
        } catch (IOException parentGone) {
            System.exit(1);
        }
        System.exit(0);
    }

    private static AtomicLong watchHeap() {
        AtomicLong most = new AtomicLong();
        List<String> pools = ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getType() == MemoryType.HEAP)
                .map(pool -> pool.getName())
                .toList();
        for (GarbageCollectorMXBean collector : ManagementFactory.getGarbageCollectorMXBeans()) {
            ((NotificationEmitter) collector)
                    .addNotificationListener(
                            (notification, unused) -> {
                                var after = GarbageCollectionNotificationInfo.from(
                                                (CompositeData) notification.getUserData())
                                        .getGcInfo()
                                        .getMemoryUsageAfterGc();
                                long used = after.entrySet().stream()
                                        .filter(pool -> pools.contains(pool.getKey()))
                                        .mapToLong(pool -> pool.getValue().getUsed())
                                        .sum();
                                most.accumulateAndGet(used, Math::max);
                            },
                            null,
                            null);
        }
        return most;
    }

    private static long sizeOf(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            return 0;
        }
        long bytes = 0;
        try (Stream<Path> children = Files.list(folder)) {
            for (Path child : children.toList()) {
                // File.length gives zero for a file that RocksDB has deleted since it was listed.
                bytes += Files.isDirectory(child)
                        ? sizeOf(child)
                        : child.toFile().length();
            }
        }
        return bytes;
    }
}

package io.ratestream.loadtest.faults;

import io.ratestream.cli.Main;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A JVM of the run's own, which can be killed, frozen and started again. It ends when the run does, however that ends. */
public final class Child implements AutoCloseable {
    static final String BROKER = "broker";

    private final ProcessBuilder command;
    private final Path log;
    private volatile @Nullable Process process;

    /** @param arguments those of {@code ratestream}, or {@link #BROKER} with those of {@link Cluster#startNode} */
    Child(Path log, Object... arguments) {
        List<String> words = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx512m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UnlockDiagnosticVMOptions",
                "-XX:-BytecodeVerificationRemote",
                "-XX:-UsePerfData",
                "-cp",
                System.getProperty("java.class.path"),
                Child.class.getName()));
        Arrays.stream(arguments).map(String::valueOf).forEach(words::add);
        this.log = log;
        command = new ProcessBuilder(words)
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()));
    }

    public static void main(String[] args) {
        Thread orphanWatch = new Thread(Child::haltAtEndOfInput, "orphan-watch");
        orphanWatch.setDaemon(!args[0].equals(BROKER));
        orphanWatch.start();
        if (args[0].equals(BROKER)) {
            Cluster.startNode(List.of(args).subList(1, args.length));
        } else {
            Main.main(args);
        }
    }

    /** The parent holds the other end of standard input. */
    private static void haltAtEndOfInput() {
        try {
            System.in.transferTo(OutputStream.nullOutputStream());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            Runtime.getRuntime().halt(1);
        }
    }

    void start() throws IOException {
        process = command.start();
    }

    /** Throws if it has ended without being killed. */
    void requireNoExit() {
        Process running = process;
        if (running != null && !running.isAlive()) {
            throw new IllegalStateException(
                    "a process ended by itself with code " + running.exitValue() + ": see " + log);
        }
    }

    /** Waits for it to end by itself, and throws unless that is with 0. */
    void awaitSuccess(Duration patience) throws InterruptedException {
        Process running = process;
        boolean succeeded =
                running != null && running.waitFor(patience.toSeconds(), TimeUnit.SECONDS) && running.exitValue() == 0;
        kill();
        if (!succeeded) {
            throw new IllegalStateException("a process did not end with code 0: see " + log);
        }
    }

    /** Sends STOP or CONT, which Java has no call for, or TERM without closing its standard input as Java would. */
    void signal(String name) throws IOException, InterruptedException {
        Process running = process;
        if (running == null
                || new ProcessBuilder("sh", "-c", "kill -" + name + " " + running.pid())
                                .start()
                                .waitFor()
                        != 0) {
            throw new IllegalStateException("could not send " + name + " to the process that logs to " + log);
        }
    }

    /** Sends SIGKILL, and waits for the end. */
    void kill() {
        Process running = process;
        process = null;
        if (running != null) {
            running.destroyForcibly().onExit().join();
        }
    }

    @Override
    public void close() {
        kill();
    }
}

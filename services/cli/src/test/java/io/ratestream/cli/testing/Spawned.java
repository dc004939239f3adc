package io.ratestream.cli.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.awaitility.core.ConditionTimeoutException;

/** A process that a test started, with what it has written so far. Closing kills it and its children. */
public final class Spawned implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(3);

    private final Process process;
    private final Path out;
    private final Path err;

    private Spawned(Process process, Path out, Path err) {
        this.process = process;
        this.out = out;
        this.err = err;
    }

    public static Spawned start(ProcessBuilder builder) {
        try {
            Path out = Files.createTempFile("ratestream-", ".out");
            Path err = Files.createTempFile("ratestream-", ".err");
            builder.redirectOutput(out.toFile()).redirectError(err.toFile());
            return new Spawned(builder.start(), out, err);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Runs a process to its end. */
    public static Cli.Result run(ProcessBuilder builder) {
        try (Spawned spawned = start(builder)) {
            return spawned.awaitExit();
        }
    }

    public String out() {
        return read(out);
    }

    public String err() {
        return read(err);
    }

    public boolean isAlive() {
        return process.isAlive();
    }

    /** Waits until either stream matches, and returns the first group of the match, or all of it if it has none. */
    public String awaitOutput(String regex) {
        Pattern pattern = Pattern.compile(regex);
        waitUntil(
                regex,
                PATIENCE,
                () -> !process.isAlive() || pattern.matcher(out() + err()).find());
        Matcher matcher = pattern.matcher(out() + err());
        if (!matcher.find()) {
            throw new AssertionError("ended with " + process.exitValue() + " before " + regex + ":\n" + out() + err());
        }
        return matcher.group(Math.min(1, matcher.groupCount()));
    }

    public Cli.Result awaitExit() {
        return awaitExit(PATIENCE);
    }

    public Cli.Result awaitExit(Duration patience) {
        waitUntil("its end", patience, () -> !process.isAlive());
        return new Cli.Result(process.exitValue(), out(), err());
    }

    /** Sends SIGTERM and waits for the end. */
    public Cli.Result stop() {
        process.destroy();
        return awaitExit();
    }

    /** Sends SIGKILL and waits for the end. */
    public void kill() {
        List<ProcessHandle> children = process.descendants().toList();
        process.destroyForcibly().onExit().join();
        children.forEach(ProcessHandle::destroyForcibly);
    }

    @Override
    public void close() {
        kill();
        try {
            Files.deleteIfExists(out);
            Files.deleteIfExists(err);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void waitUntil(String what, Duration patience, Callable<Boolean> condition) {
        try {
            await().atMost(patience).dontCatchUncaughtExceptions().until(condition);
        } catch (ConditionTimeoutException e) {
            throw new AssertionError("gave up waiting for " + what + ":\n" + out() + err(), e);
        }
    }

    private static String read(Path file) {
        try {
            return new String(Files.readAllBytes(file), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

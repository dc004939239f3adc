package io.ratestream.cli.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.ratestream.cli.Main;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Runs the command as a user would. An argument may be anything with a text form, or a list of such. */
public final class Cli {
    /** How a run ended. */
    public record Result(int exit, String out, String err) {
        /** Asserts that the exit code is 0. */
        public Result ok() {
            return exits(0);
        }

        public Result exits(int expected) {
            assertThat(exit).as("exit code, with on standard error:%n%s", err).isEqualTo(expected);
            return this;
        }

        /** Standard output as JSON, from a run that must have succeeded. */
        public JsonNode json() {
            try {
                return new ObjectMapper().readTree(ok().out());
            } catch (JsonProcessingException e) {
                throw new AssertionError("the output is not JSON:\n" + out, e);
            }
        }
    }

    private Cli() {}

    /** Runs to the end in this JVM. */
    public static Result run(Object... args) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int exit = Main.run(
                new PrintWriter(out, true),
                new PrintWriter(err, true),
                words(args).toArray(String[]::new));
        return new Result(exit, out.toString(), err.toString());
    }

    /** Starts a JVM of its own on the test classpath. */
    public static Spawned spawn(Object... args) {
        return spawn(List.of(), Map.of(), args);
    }

    public static Spawned spawn(List<String> jvmFlags, Map<String, String> environment, Object... args) {
        List<String> command = new ArrayList<>(List.of(java(), "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"));
        command.addAll(jvmFlags);
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
        command.addAll(words(args));
        ProcessBuilder builder = new ProcessBuilder(command);
        builder.environment().putAll(environment);
        return Spawned.start(builder);
    }

    /** The java command that runs these tests. */
    public static String java() {
        return Path.of(System.getProperty("java.home"), "bin", "java").toString();
    }

    private static List<String> words(Object[] args) {
        return Arrays.stream(args)
                .flatMap(arg ->
                        arg instanceof List<?> list ? words(list.toArray()).stream() : Stream.of(String.valueOf(arg)))
                .toList();
    }
}

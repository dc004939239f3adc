package io.ratestream.loadtest.heap;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Starts a JVM with a limited heap, and asks it how much of that is reachable. */
public final class Jvm {
    private Jvm() {}

    /** The command up to the main class, with the collector that the launcher gives the service. It exits if the heap runs out. */
    public static List<String> command(String heap, List<String> flags) {
        return command(heap, flags, System.getProperty("java.class.path"));
    }

    /** The same with another class path than this process's. */
    public static List<String> command(String heap, List<String> flags, String classPath) {
        List<String> command =
                new ArrayList<>(List.of(tool("java"), "-Xmx" + heap, "-XX:+UseG1GC", "-XX:+ExitOnOutOfMemoryError"));
        command.addAll(flags);
        command.addAll(List.of("-cp", classPath));
        return command;
    }

    static ProcessBuilder of(String heap, List<String> flags, Class<?> main, String... args) {
        List<String> command = command(heap, flags);
        command.add(main.getName());
        command.addAll(List.of(args));
        return new ProcessBuilder(command);
    }

    private static String tool(String name) {
        return Path.of(System.getProperty("java.home"), "bin", name).toString();
    }

    /** The bytes that a full collection leaves, in megabytes. Caches that give way under pressure are counted. */
    public static long liveMegabytes(long pid) throws IOException {
        Process jcmd = new ProcessBuilder(tool("jcmd"), Long.toString(pid), "GC.class_histogram")
                .redirectErrorStream(true)
                .start();
        List<String> lines = jcmd.inputReader(StandardCharsets.UTF_8).lines().toList();
        return lines.stream()
                .filter(line -> line.startsWith("Total"))
                .map(total -> Math.round(Long.parseLong(total.substring(total.lastIndexOf(' ') + 1)) / 1e6))
                .findAny()
                .orElseThrow(() -> new IOException("Process " + pid + " gave no account of its heap: " + lines));
    }
}

package io.ratestream.loadtest.fitting;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ratestream.actuarial.table.Coefficient;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The figures that a baseline printed, by name. */
record Peer(Map<String, Double> figures) {

    private static final int PACKAGE_MISSING = 3;

    /** Nothing when R, or a package that the script needs, is not installed. */
    static Optional<Peer> run(String script, Path data) throws IOException, InterruptedException {
        if (Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
                .noneMatch(folder -> Files.isExecutable(Path.of(folder, "Rscript")))) {
            return Optional.empty();
        }
        return run(List.of("Rscript", "--vanilla"), script, resource("common.R") + resource(script), data);
    }

    /** Nothing when this Python lacks a package that the script needs. */
    static Optional<Peer> runPython(Path python, String script, Path data) throws IOException, InterruptedException {
        return run(List.of(python.toString()), script, resource(script), data);
    }

    private static Optional<Peer> run(List<String> interpreter, String script, String text, Path data)
            throws IOException, InterruptedException {
        Path file = Files.createTempFile("ratestream-fitting-", "-" + script);
        try {
            Files.writeString(file, text);
            Run run = Run.of(Stream.concat(interpreter.stream(), Stream.of(file.toString(), data.toString()))
                    .toList());
            return run.exit() == PACKAGE_MISSING
                    ? Optional.empty()
                    : Optional.of(new Peer(run.succeeded(script)
                            .out()
                            .lines()
                            .map(line -> line.split("\t"))
                            .filter(fields -> fields.length == 2)
                            .collect(Collectors.toMap(fields -> fields[0], fields -> Double.valueOf(fields[1])))));
        } finally {
            Files.delete(file);
        }
    }

    double figure(String name) {
        return Objects.requireNonNull(figures.get(name), () -> "the baseline gave no " + name);
    }

    /** The largest gap between our means and the peer's, whose names start with the prefix, in the peer's sds. */
    double largestGap(String prefix, List<Coefficient> ours) {
        return ours.stream()
                .mapToDouble(one -> Math.abs(one.mean() - figure("mean " + prefix + one.name()))
                        / figure("sd " + prefix + one.name()))
                .max()
                .orElse(Double.NaN);
    }

    private static String resource(String name) throws IOException {
        try (InputStream in = Objects.requireNonNull(Peer.class.getResourceAsStream(name))) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }
}

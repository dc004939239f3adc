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

/** The figures that a baseline in R printed, by name. */
record Peer(Map<String, Double> figures) {

    private static final int PACKAGE_MISSING = 3;

    /** Nothing when R, or a package that the script needs, is not installed. */
    static Optional<Peer> run(String script, Path data) throws IOException, InterruptedException {
        if (Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
                .noneMatch(folder -> Files.isExecutable(Path.of(folder, "Rscript")))) {
            return Optional.empty();
        }
        Path file = Files.createTempFile("ratestream-fitting-", ".R");
        try {
            Files.writeString(file, resource("common.R") + resource(script));
            Run run = Run.of(List.of("Rscript", "--vanilla", file.toString(), data.toString()));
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

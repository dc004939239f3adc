package io.ratestream.loadtest.fitting;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A process that has ended, with its wall time. */
record Run(int exit, String out, String err, double seconds) {

    private static final int MOST_MINUTES = 20;

    static Run of(List<String> command) throws IOException, InterruptedException {
        Path out = Files.createTempFile("ratestream-fitting-", ".out");
        Path err = Files.createTempFile("ratestream-fitting-", ".err");
        try {
            long started = System.nanoTime();
            Process process = new ProcessBuilder(command)
                    .redirectOutput(out.toFile())
                    .redirectError(err.toFile())
                    .start();
            try {
                if (!process.waitFor(MOST_MINUTES, TimeUnit.MINUTES)) {
                    throw new IOException(command.get(0) + " took more than " + MOST_MINUTES + " minutes");
                }
                double seconds = (System.nanoTime() - started) / 1e9;
                return new Run(process.exitValue(), Files.readString(out), Files.readString(err), seconds);
            } finally {
                process.destroyForcibly();
            }
        } finally {
            Files.delete(out);
            Files.delete(err);
        }
    }

    Run succeeded(String name) throws IOException {
        if (exit != 0) {
            throw new IOException(name + " ended with code " + exit + ":\n" + err);
        }
        return this;
    }
}

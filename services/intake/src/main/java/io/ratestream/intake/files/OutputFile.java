package io.ratestream.intake.files;

import io.ratestream.actuarial.messages.Feedback;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Writes a file that the user asked for, creating its folder if need be, and says so. */
public final class OutputFile {
    /** Writes to a place whose folder exists. */
    public interface Content {
        void writeTo(Path file) throws IOException;
    }

    private OutputFile() {}

    public static void write(Path file, Feedback feedback, Content content) {
        try {
            Path folder = file.toAbsolutePath().getParent();
            if (folder != null && !Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            content.writeTo(file);
        } catch (IOException e) {
            throw FileFailure.of(file, e);
        }
        feedback.note("Wrote " + file);
    }
}

package io.ratestream.cli.terminal;

import com.fasterxml.jackson.databind.JsonNode;
import io.ratestream.actuarial.messages.Feedback;
import io.ratestream.actuarial.messages.Progress;
import io.ratestream.actuarial.messages.Text;
import io.ratestream.intake.files.OutputFile;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A mixin that gives a command its two streams. Commands never use {@code System.out}, so tests run them in process. */
@Command
public final class Terminal implements Feedback {
    /** Java 17 cannot tell whether standard error is a terminal, so the launcher says. */
    private static final String INTERACTIVE = "ratestream.tty";

    @Spec(Spec.Target.MIXEE)
    private @Nullable CommandSpec spec;

    /** For picocli. */
    public Terminal() {}

    /** For code that holds a command's spec instead of this mixin. */
    public static Terminal of(CommandSpec spec) {
        Terminal terminal = new Terminal();
        terminal.spec = spec;
        return terminal;
    }

    /** Where results go. */
    public PrintWriter out() {
        return Objects.requireNonNull(spec).commandLine().getOut();
    }

    /** Where progress, notes and warnings go. */
    public PrintWriter err() {
        return Objects.requireNonNull(spec).commandLine().getErr();
    }

    @Override
    public void note(String message) {
        err().println(Text.safeLines(message));
    }

    @Override
    public Progress progress(String label, long total) {
        return new ProgressBar(err(), isInteractive(), label, total, System::nanoTime);
    }

    /** Whether a person is watching standard error, so that lines there may be redrawn. */
    public boolean isInteractive() {
        return Boolean.getBoolean(INTERACTIVE);
    }

    /** Writes a file that an option asked for, if one did, creating its folder if need be. */
    public void save(@Nullable Path file, Supplier<String> content) {
        if (file != null) {
            OutputFile.write(file, this, path -> Files.writeString(path, content.get()));
        }
    }

    /** Prints a result as indented JSON. */
    public void json(JsonNode result) {
        out().println(harmless(result.toPrettyString()));
    }

    /** Prints a result as JSON on one line, for output that goes on. */
    public void jsonLine(JsonNode result) {
        out().println(harmless(result.toString()));
    }

    /** Escapes the control characters that JSON leaves alone, so that they cannot act on a terminal. */
    private static String harmless(String json) {
        StringBuilder text = new StringBuilder(json.length());
        for (int i = 0; i < json.length(); i++) {
            char c = json.charAt(i);
            if (c > ' ' && Text.isHarmful(c)) {
                text.append(String.format(Locale.ROOT, "\\u%04x", (int) c));
            } else {
                text.append(c);
            }
        }
        return text.toString();
    }
}

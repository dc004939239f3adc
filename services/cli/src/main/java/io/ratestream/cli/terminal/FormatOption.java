package io.ratestream.cli.terminal;

import com.fasterxml.jackson.databind.JsonNode;
import io.ratestream.reports.page.Page;
import java.util.function.Supplier;
import picocli.CommandLine.Option;

/** A mixin for commands whose result is either read by a person or parsed by a program. */
public final class FormatOption {
    private enum Format {
        TEXT,
        JSON
    }

    @Option(
            names = "--format",
            paramLabel = "text|json",
            description = "text to read (the default), or json for programs.")
    private Format format = Format.TEXT;

    public boolean json() {
        return format == Format.JSON;
    }

    /** Prints the page, or else the same result as JSON. */
    public void print(Terminal terminal, Page page, Supplier<JsonNode> json) {
        if (json()) {
            terminal.json(json.get());
        } else {
            page.print(terminal.out());
        }
    }
}

package io.ratestream.cli.terminal;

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
}

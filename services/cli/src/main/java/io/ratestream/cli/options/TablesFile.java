package io.ratestream.cli.options;

import io.ratestream.intake.files.FileFailure;
import io.ratestream.reports.tables.SavedTables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The file that {@code --tables} names. */
public final class TablesFile {
    public static final String DESCRIPTION =
            "The output of 'fit' or 'tables' with --format json; - for standard input.";

    private TablesFile() {}

    public static SavedTables read(Path file) {
        try {
            return SavedTables.read(
                    file.toString().equals("-") ? System.in : Files.newInputStream(file), file.toString());
        } catch (IOException e) {
            throw FileFailure.of(file, e);
        }
    }
}

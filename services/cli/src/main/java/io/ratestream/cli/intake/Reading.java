package io.ratestream.cli.intake;

import io.ratestream.cli.input.RowCounts;
import java.util.List;

/**
 * The outcome of one pass over the files.
 *
 * @param events how many events the good rows gave
 */
record Reading(List<OfFile> files, long events, long badRows, List<String> warnings) {
    record OfFile(String name, RowCounts rows, FileTotals totals) {}
}

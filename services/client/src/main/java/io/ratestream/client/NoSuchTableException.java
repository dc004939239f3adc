package io.ratestream.client;

import java.util.Collection;
import java.util.List;
import java.util.NoSuchElementException;

/** There is no table for a coverage and territory, or not the version asked for. The message names what is missing. */
public final class NoSuchTableException extends NoSuchElementException {
    private static final long serialVersionUID = 1L;

    public NoSuchTableException(String message) {
        super(message);
    }

    /** Says whether it is the coverage or the territory that is unknown, and what there is instead. */
    public static NoSuchTableException among(TableKey wanted, Collection<TableKey> known) {
        String missing = "no table for territory " + Names.quoted(wanted.territory()) + " under coverage "
                + Names.quoted(wanted.coverage());
        if (known.isEmpty()) {
            return new NoSuchTableException(missing + "; there are no tables yet");
        }
        List<String> territories = known.stream()
                .filter(key -> key.coverage().equals(wanted.coverage()))
                .map(TableKey::territory)
                .toList();
        if (!territories.isEmpty()) {
            return new NoSuchTableException(missing + "; the territories are " + Names.some(territories));
        }
        List<String> coverages =
                known.stream().map(TableKey::coverage).distinct().toList();
        return new NoSuchTableException(missing + "; the coverages are " + Names.some(coverages));
    }
}

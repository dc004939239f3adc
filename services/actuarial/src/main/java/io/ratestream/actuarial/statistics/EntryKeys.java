package io.ratestream.actuarial.statistics;

import io.ratestream.actuarial.encoding.ByteReader;
import io.ratestream.actuarial.encoding.ByteWriter;
import io.ratestream.actuarial.encoding.UnreadableFormat;

/**
 * The one byte form of each entry: its kind, its cell, then the rest. Sorting by these bytes puts claims first and
 * runs through each cell's days in order, so neighbouring keys share all but a byte or two.
 */
final class EntryKeys {
    static final int CLAIMS = 1;
    private static final int EARNED = 2;
    private static final int IN_FORCE = 3;
    private static final int SEGMENTS = 4;

    private EntryKeys() {}

    static void write(Entry entry, ByteWriter out) {
        if (entry instanceof Entry.InForce inForce) {
            entry.cell().write(out.octet(IN_FORCE));
            Days.write(inForce.day(), out);
        } else if (entry instanceof Entry.Earned earned) {
            entry.cell().write(out.octet(EARNED));
            Term.writePeriod(earned.period(), out);
        } else if (entry instanceof Entry.Segments segments) {
            entry.cell().write(out.octet(SEGMENTS));
            segments.term().write(out);
            out.list(segments.claims(), Occurrence::write);
        } else if (entry instanceof Entry.Claims claims) {
            entry.cell().write(out.octet(CLAIMS));
            claims.occurrence().write(out);
            out.signed((long) claims.exposedFrom() - claims.occurrence().lossDay());
            out.unsigned((long) claims.exposedUntil() - claims.exposedFrom());
            claims.incurred().write(out);
            out.list(claims.history(), Incurred::write);
        }
    }

    /** Reads what follows the kind and the cell. */
    static Entry readRest(int kind, Cell cell, ByteReader in) {
        return switch (kind) {
            case IN_FORCE -> new Entry.InForce(cell, Days.read(in));
            case EARNED -> new Entry.Earned(cell, Term.readPeriod(in));
            case SEGMENTS -> new Entry.Segments(cell, Term.read(in), in.list(Occurrence::read));
            case CLAIMS -> readClaims(cell, in);
            default -> throw new UnreadableFormat("Stored statistics hold an entry of unknown kind " + kind);
        };
    }

    private static Entry readClaims(Cell cell, ByteReader in) {
        Occurrence occurrence = Occurrence.read(in);
        int from = occurrence.lossDay() + (int) in.signed();
        int until = from + (int) in.unsigned();
        return new Entry.Claims(cell, occurrence, from, until, Incurred.read(in), in.list(Incurred::read));
    }
}

package io.ratestream.actuarial.statistics;

import io.ratestream.actuarial.encoding.ByteReader;
import io.ratestream.actuarial.encoding.ByteWriter;
import java.util.Arrays;

/** A rating cell: one code for each of the plan's factors, in the order in which the plan declares them. */
public final class Cell implements Comparable<Cell> {
    private final int[] codes;
    private final int hash;

    private Cell(int[] codes) {
        this.codes = codes;
        int mixed = 1;
        for (int code : codes) {
            mixed = mixed * 0x9E3779B1 + code;
        }
        this.hash = mixed;
    }

    public static Cell of(int... codes) {
        return new Cell(codes.clone());
    }

    /** The number of factors. */
    public int size() {
        return codes.length;
    }

    /** The code of the factor at this position in the plan. */
    public int code(int factor) {
        return codes[factor];
    }

    public void write(ByteWriter out) {
        out.unsigned(codes.length);
        for (int code : codes) {
            out.signed(code);
        }
    }

    public static Cell read(ByteReader in) {
        int[] codes = new int[in.length()];
        for (int i = 0; i < codes.length; i++) {
            codes[i] = (int) in.signed();
        }
        return new Cell(codes);
    }

    @Override
    public int compareTo(Cell other) {
        return Arrays.compare(codes, other.codes);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Cell cell && hash == cell.hash && Arrays.equals(codes, cell.codes);
    }

    @Override
    public int hashCode() {
        return hash;
    }

    @Override
    public String toString() {
        return Arrays.toString(codes);
    }
}

package io.ratestream.actuarial.plan;

/** A mistake in a plan. The message reads {@code plan.yaml:7: frequency.family: cause. Likely fix.} */
public final class PlanException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final int line;

    PlanException(String source, int line, String path, String cause, String fix) {
        super(source + ":" + line + ": " + (path.isEmpty() ? "" : path + ": ") + cause + ". " + fix);
        this.line = line;
    }

    /** The line at fault, from 1. */
    public int line() {
        return line;
    }
}

package io.ratestream.client;

/** A risk that a table cannot price. The message names the factor and the value. */
public final class InvalidRiskException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    private final String factor;

    InvalidRiskException(String factor, String message) {
        super(message);
        this.factor = factor;
    }

    /** The factor whose value is missing or unusable. */
    public String factor() {
        return factor;
    }
}

package io.ratestream.actuarial.event;

/** An event that can never be valid under the plan. The message gives the field, its value and the cause. */
public final class InvalidEvent extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String field;

    public InvalidEvent(String field, String cause) {
        super(field + ": " + cause, null, false, false);
        this.field = field;
    }

    /** The event's field or the rating factor at fault, so that a file reader can name the column. */
    public String field() {
        return field;
    }
}

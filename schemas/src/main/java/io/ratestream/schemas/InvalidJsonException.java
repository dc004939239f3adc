package io.ratestream.schemas;

/** JSON that does not fit a schema. The message starts with the path of the value at fault. */
public final class InvalidJsonException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    private final String path;

    InvalidJsonException(String path, String problem) {
        super(path.isEmpty() ? problem : path + ": " + problem);
        this.path = path;
    }

    /** Where the fault is, such as {@code frequency.coefficients[2].mean}; empty for the whole document. */
    public String path() {
        return path;
    }
}

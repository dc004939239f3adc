package io.ratestream.cli.terminal;

/** The input was sound but the work could not be done. The message says why; the exit code is 1. */
public class CommandFailedException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public CommandFailedException(String message) {
        super(message);
    }

    public CommandFailedException(String message, Throwable cause) {
        super(message, cause);
    }
}

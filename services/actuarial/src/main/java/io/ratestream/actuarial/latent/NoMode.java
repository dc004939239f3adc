package io.ratestream.actuarial.latent;

/** A posterior whose peak could not be found. */
public final class NoMode extends RuntimeException {
    private static final long serialVersionUID = 1L;

    NoMode(String message) {
        super(message);
    }
}

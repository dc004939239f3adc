package io.ratestream.actuarial.borrowing;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value worked out by the first thread that needs it. */
final class Once<T> {
    private final Supplier<T> source;
    private @Nullable T value;

    Once(Supplier<T> source) {
        this.source = source;
    }

    synchronized T get() {
        if (value == null) {
            value = source.get();
        }
        return value;
    }
}

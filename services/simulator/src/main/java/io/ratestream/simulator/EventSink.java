package io.ratestream.simulator;

import io.ratestream.avro.Claim;
import io.ratestream.avro.Exposure;
import java.util.function.Consumer;

/** Takes a simulation's events. They may be kept but not changed, since a repeat is the same object. */
public interface EventSink {
    void exposure(Exposure event);

    void claim(Claim event);

    static EventSink of(Consumer<? super Exposure> exposures, Consumer<? super Claim> claims) {
        return new EventSink() {
            @Override
            public void exposure(Exposure event) {
                exposures.accept(event);
            }

            @Override
            public void claim(Claim event) {
                claims.accept(event);
            }
        };
    }
}

package io.ratestream.simulator;

import io.ratestream.avro.Claim;
import io.ratestream.avro.Exposure;
import org.apache.commons.rng.UniformRandomProvider;

/** Delivers one territory's events: most at once, some late, some twice. */
final class Courier {
    private final Disorder disorder;
    private final Diary diary;
    private final UniformRandomProvider random;

    Courier(Disorder disorder, Diary diary, UniformRandomProvider random) {
        this.disorder = disorder;
        this.diary = diary;
        this.random = random;
    }

    void send(Exposure event, int day, EventSink sink) {
        deliver((unused, to) -> to.exposure(event), day, sink);
    }

    void send(Claim event, int day, EventSink sink) {
        deliver((unused, to) -> to.claim(event), day, sink);
    }

    private void deliver(Diary.Entry delivery, int day, EventSink sink) {
        if (random.nextDouble() < disorder.late()) {
            diary.book(day + 1 + random.nextInt(Disorder.LONGEST_LAG_DAYS), delivery);
        } else {
            delivery.happen(day, sink);
        }
        if (random.nextDouble() < disorder.repeated()) {
            diary.book(day + random.nextInt(Disorder.LONGEST_LAG_DAYS + 1), delivery);
        }
    }
}

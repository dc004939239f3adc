package io.ratestream.server.events;

import io.ratestream.actuarial.event.ClaimEvent;
import io.ratestream.actuarial.event.Event;
import io.ratestream.actuarial.event.ExposureEvent;
import io.ratestream.actuarial.messages.Feedback;
import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.messages.WorkFailedException;
import io.ratestream.avro.Claim;
import io.ratestream.avro.Exposure;
import io.ratestream.client.EventPublisher;
import io.ratestream.client.Load;
import io.ratestream.client.ServiceException;
import io.ratestream.intake.book.EventFiles;
import io.ratestream.intake.mapping.AvroEvents;
import io.ratestream.intake.mapping.Pseudonyms;
import io.ratestream.schemas.Topics;
import io.ratestream.server.topics.TopicRole;
import io.ratestream.server.topics.TopicSetup;
import java.util.Map;
import org.apache.kafka.common.errors.AuthorizationException;
import org.jspecify.annotations.Nullable;

/**
 * Publishes checked files as one load.
 *
 * @param fingerprint tells these files from others
 */
public record FileImport(
        EventFiles files, String fingerprint, Pseudonyms pseudonyms, Map<String, Object> settings, Feedback feedback) {
    /** Returns a sentence that says what was published, which must be the events that the check counted. */
    public String publish(long expected) {
        Topics topics = new Topics(files.plan().name());

        TopicSetup.ensure(settings, TopicSetup.inputs(topics), TopicSetup.DEFAULT_PARTITIONS);
        long published;
        try (EventPublisher publisher = EventPublisher.open(files.plan().name(), settings)) {
            Load load = beginLoad(publisher, topics);
            published = files.replay("Publishing", stated -> {
                Event event = pseudonyms.apply(stated);
                if (event instanceof ExposureEvent segment) {
                    Exposure exposure = AvroEvents.toAvro(segment);
                    var unused = load == null ? publisher.publish(exposure) : load.publish(exposure);
                } else if (event instanceof ClaimEvent claim) {
                    Claim record = AvroEvents.toAvro(claim);
                    var unused = load == null ? publisher.publish(record) : load.publish(record);
                }
            });
            if (published != expected) {
                throw new WorkFailedException("the files changed while they were being read: "
                        + Numbers.count(expected, "event") + " passed the check, and " + Numbers.count(published)
                        + " were published. Import them again.");
            }
            publisher.flush();
            if (load != null) {
                load.end();
            }
        }

        return "Published " + Numbers.count(published, "event") + " to " + topics.exposures() + " and "
                + topics.claims() + ".";
    }

    /**
     * The load is named after the files, so that running an import again takes up the load that it left open.
     *
     * @return null for a user who may write only the event topics
     */
    private @Nullable Load beginLoad(EventPublisher publisher, Topics topics) {
        try {
            TopicSetup.ensure(settings, Map.of(topics.feedMarks(), TopicRole.CURRENT), 1);
            return publisher.beginLoad("import-" + fingerprint);
        } catch (WorkFailedException | ServiceException failure) {
            for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
                if (cause instanceof AuthorizationException) {
                    feedback.warn("not allowed to write " + topics.feedMarks()
                            + ", so tables may be published from a part of this import");
                    return null;
                }
            }
            throw failure;
        }
    }
}

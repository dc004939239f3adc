package io.ratestream.processor;

import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.ApplicationRecoverableException;
import org.apache.kafka.common.errors.FencedInstanceIdException;
import org.apache.kafka.common.errors.InvalidTxnStateException;
import org.apache.kafka.common.errors.OutOfOrderSequenceException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TransactionAbortableException;
import org.apache.kafka.common.errors.TransactionAbortedException;
import org.apache.kafka.common.protocol.Errors;

/**
 * Recognises the failures of a stream thread that starting a new thread cures.
 *
 * <p>An outage passes. So does a lost transaction: after a long pause the broker has aborted it, and which error it
 * answers with depends on the request that was under way. Streams recovers from some of them only. A new thread starts
 * from what was last committed, so it is safe after any.
 */
final class TransientFailures {
    private TransientFailures() {}

    static boolean includes(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof FencedInstanceIdException) {
                // Another instance has this one's id. Were both to go on, they would fence each other for ever.
                return false;
            }
            if (passes(cause) || answerIn(cause).anyMatch(TransientFailures::passes)) {
                return true;
            }
        }
        return false;
    }

    private static boolean passes(Throwable cause) {
        return cause instanceof RetriableException
                || (isLostTransaction(cause) && !(cause instanceof FencedInstanceIdException));
    }

    /** The clients report an answer that they did not expect to some request as a bare exception, with its words. */
    private static Stream<ApiException> answerIn(Throwable cause) {
        String words = String.valueOf(cause.getMessage());
        return Stream.of(Errors.values())
                .filter(answer -> cause.getClass() == KafkaException.class
                        && answer != Errors.NONE
                        && words.endsWith(": " + answer.message()))
                .map(Errors::exception);
    }

    private static boolean isLostTransaction(Throwable cause) {
        return cause instanceof ApplicationRecoverableException
                || cause instanceof InvalidTxnStateException
                || cause instanceof TransactionAbortableException
                || cause instanceof TransactionAbortedException
                || cause instanceof OutOfOrderSequenceException
                || followsTimedOutCommit(cause);
    }

    /** Streams goes on after a commit that an outage made time out, and the producer then refuses in words alone. */
    private static boolean followsTimedOutCommit(Throwable cause) {
        return cause instanceof IllegalStateException
                && String.valueOf(cause.getMessage()).endsWith("timed out and must be retried");
    }
}

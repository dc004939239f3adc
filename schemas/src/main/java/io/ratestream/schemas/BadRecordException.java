package io.ratestream.schemas;

import org.apache.kafka.common.errors.SerializationException;

/** The bytes of a record can never be read, or a record can never be written. Trying again will not help. */
public final class BadRecordException extends SerializationException {
    private static final long serialVersionUID = 1L;

    public BadRecordException(String reason) {
        super(reason);
    }

    public BadRecordException(String reason, Throwable cause) {
        super(reason, cause);
    }
}

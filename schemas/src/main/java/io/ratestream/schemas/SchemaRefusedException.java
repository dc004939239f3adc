package io.ratestream.schemas;

import org.apache.kafka.common.errors.SerializationException;

/** The registry will not give an id for a schema: it is incompatible, or unregistered while registering is off. */
public final class SchemaRefusedException extends SerializationException {
    private static final long serialVersionUID = 1L;

    public SchemaRefusedException(String message) {
        super(message);
    }
}

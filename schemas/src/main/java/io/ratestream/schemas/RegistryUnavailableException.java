package io.ratestream.schemas;

import org.apache.kafka.common.errors.RetriableException;

/**
 * The schema registry gave no usable answer: it is down, overloaded, at another address, or refuses the credentials.
 * This says nothing about the record at hand, so wait and try again.
 */
public final class RegistryUnavailableException extends RetriableException {
    private static final long serialVersionUID = 1L;

    public RegistryUnavailableException(String message) {
        super(message);
    }
}

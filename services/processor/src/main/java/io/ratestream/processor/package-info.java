/** The Kafka Streams service: events in, rate tables out. */
@NullMarked
package io.ratestream.processor;

import org.jspecify.annotations.NullMarked;

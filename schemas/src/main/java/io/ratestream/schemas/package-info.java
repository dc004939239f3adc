/** What travels over Kafka: topic names, the Confluent wire format, the registry client and plain JSON. */
@NullMarked
package io.ratestream.schemas;

import org.jspecify.annotations.NullMarked;

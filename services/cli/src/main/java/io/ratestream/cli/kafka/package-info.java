/** How commands reach a Kafka cluster and its schema registry. */
@NullMarked
package io.ratestream.cli.kafka;

import org.jspecify.annotations.NullMarked;

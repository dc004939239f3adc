/** A real Kafka broker inside the process, on loopback. */
@NullMarked
package io.ratestream.cli.embedded;

import org.jspecify.annotations.NullMarked;

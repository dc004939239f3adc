/** Throughput and latency of the service on a real broker, beside its baselines. */
@NullMarked
package io.ratestream.loadtest.speed;

import org.jspecify.annotations.NullMarked;

/** Benchmarks, baselines, studies and fault runs. All stay on loopback and stop by themselves. */
@NullMarked
package io.ratestream.loadtest;

import org.jspecify.annotations.NullMarked;

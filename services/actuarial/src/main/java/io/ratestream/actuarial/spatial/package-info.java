/** Rating on a map and over time: one model of the whole book, in which territories learn from their neighbours. */
@NullMarked
package io.ratestream.actuarial.spatial;

import org.jspecify.annotations.NullMarked;

/** Each territory's statistics as layers of chunks: kept by their owner, mirrored by every instance. */
@NullMarked
package io.ratestream.processor.statistics;

import org.jspecify.annotations.NullMarked;

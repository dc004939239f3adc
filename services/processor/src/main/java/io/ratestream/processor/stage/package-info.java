/** What every stage shares: its task, addresses, batches, and buffers that are emptied before each commit. */
@NullMarked
package io.ratestream.processor.stage;

import org.jspecify.annotations.NullMarked;

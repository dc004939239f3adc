/** Commands that show what became of the events, and send rejected ones again. */
@NullMarked
package io.ratestream.cli.status;

import org.jspecify.annotations.NullMarked;

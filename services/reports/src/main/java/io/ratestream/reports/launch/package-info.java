/** A simulated launch beside its truth, as the demo prints it. */
@NullMarked
package io.ratestream.reports.launch;

import org.jspecify.annotations.NullMarked;

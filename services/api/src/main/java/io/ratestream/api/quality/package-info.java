/** What became of the events: the reconciliation, lag, and held, conflicting and rejected events. */
@NullMarked
package io.ratestream.api.quality;

import org.jspecify.annotations.NullMarked;

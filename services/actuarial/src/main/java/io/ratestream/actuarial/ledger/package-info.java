/** The event rules: which revision holds, which segment a claim belongs to, and what that changes in the statistics. */
@NullMarked
package io.ratestream.actuarial.ledger;

import org.jspecify.annotations.NullMarked;

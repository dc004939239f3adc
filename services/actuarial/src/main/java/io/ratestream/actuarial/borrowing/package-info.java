/** Power priors: what a territory takes from its donors, at fixed or learned powers, and the account of it. */
@NullMarked
package io.ratestream.actuarial.borrowing;

import org.jspecify.annotations.NullMarked;

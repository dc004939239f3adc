/** The distribution of a coming period's claims and their total, with the uncertainty of the parameters in it. */
@NullMarked
package io.ratestream.actuarial.aggregate;

import org.jspecify.annotations.NullMarked;

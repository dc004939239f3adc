/** Fitting speed beside R, pscl and JAGS. */
@NullMarked
package io.ratestream.loadtest.fitting;

import org.jspecify.annotations.NullMarked;

/** Measures the bias and coverage of rates from immature experience, on launches whose truth is known. */
@NullMarked
package io.ratestream.loadtest.maturity;

import org.jspecify.annotations.NullMarked;

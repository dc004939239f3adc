/** The evidence by which families and sets of factors are chosen: criteria, tests, residuals and held-out scores. */
@NullMarked
package io.ratestream.actuarial.comparison;

import org.jspecify.annotations.NullMarked;

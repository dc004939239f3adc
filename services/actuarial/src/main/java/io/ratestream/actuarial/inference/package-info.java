/** Model-free, seeded tools for computing a posterior and for checking the result. */
@NullMarked
package io.ratestream.actuarial.inference;

import org.jspecify.annotations.NullMarked;

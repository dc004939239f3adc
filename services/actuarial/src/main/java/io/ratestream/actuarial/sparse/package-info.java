/** Sparse symmetric matrices: a fill-reducing order, factorisation, and the selected inverse. */
@NullMarked
package io.ratestream.actuarial.sparse;

import org.jspecify.annotations.NullMarked;

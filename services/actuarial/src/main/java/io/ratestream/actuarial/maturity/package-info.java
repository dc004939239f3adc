/** What immature experience still lacks: claims not yet reported, and the growth of open claims to their final cost. */
@NullMarked
package io.ratestream.actuarial.maturity;

import org.jspecify.annotations.NullMarked;

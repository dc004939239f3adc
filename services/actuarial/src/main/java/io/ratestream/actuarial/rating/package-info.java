/** From a book's statistics to each territory's rate table. */
@NullMarked
package io.ratestream.actuarial.rating;

import org.jspecify.annotations.NullMarked;

/** What every regression is made of: a design, a family's likelihood, a prior, and the search for the mode. */
@NullMarked
package io.ratestream.actuarial.model;

import org.jspecify.annotations.NullMarked;

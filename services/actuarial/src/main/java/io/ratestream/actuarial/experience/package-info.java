/** Statistics valued at a date: the earned exposure and counted claims that the models are fitted to. */
@NullMarked
package io.ratestream.actuarial.experience;

import org.jspecify.annotations.NullMarked;

/** The first stage: input bytes to checked segments and claims, or to rejected events. */
@NullMarked
package io.ratestream.processor.intake;

import org.jspecify.annotations.NullMarked;

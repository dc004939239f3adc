/** Release control: which computed tables come into force, when, and on whose word. */
@NullMarked
package io.ratestream.api.release;

import org.jspecify.annotations.NullMarked;

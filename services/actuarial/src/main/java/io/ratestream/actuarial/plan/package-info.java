/** The rating plan: its immutable parts, and the reader that builds them from YAML. */
@NullMarked
package io.ratestream.actuarial.plan;

import org.jspecify.annotations.NullMarked;

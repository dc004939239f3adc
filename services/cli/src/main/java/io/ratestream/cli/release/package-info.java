/** The commands of release control. */
@NullMarked
package io.ratestream.cli.release;

import org.jspecify.annotations.NullMarked;

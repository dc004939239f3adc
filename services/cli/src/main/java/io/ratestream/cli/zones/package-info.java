/** The {@code zones} command. */
@NullMarked
package io.ratestream.cli.zones;

import org.jspecify.annotations.NullMarked;

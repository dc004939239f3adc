/** Reads the files of a plan's map, and presents what was fitted on it. */
@NullMarked
package io.ratestream.cli.map;

import org.jspecify.annotations.NullMarked;

/** The commands that read rate tables, and the way that tables are printed. */
@NullMarked
package io.ratestream.cli.tables;

import org.jspecify.annotations.NullMarked;

/** Reads tables as people save them. Every command that takes a table goes through {@code TableFile}. */
@NullMarked
package io.ratestream.cli.input;

import org.jspecify.annotations.NullMarked;

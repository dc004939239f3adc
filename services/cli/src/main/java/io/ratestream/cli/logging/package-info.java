/** Logs on standard error, as text or JSON, with secrets masked. */
@NullMarked
package io.ratestream.cli.logging;

import org.jspecify.annotations.NullMarked;

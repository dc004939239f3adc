/** The folder in which the embedded broker, the registry and the processor keep their data. */
@NullMarked
package io.ratestream.cli.storage;

import org.jspecify.annotations.NullMarked;

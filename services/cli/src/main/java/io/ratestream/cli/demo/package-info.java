/** The {@code demo} command: a simulated launch, rated through a real broker in one process. */
@NullMarked
package io.ratestream.cli.demo;

import org.jspecify.annotations.NullMarked;

/** Changing the plan of a running service: what a change will do, and clearing up after it. */
@NullMarked
package io.ratestream.cli.plans;

import org.jspecify.annotations.NullMarked;

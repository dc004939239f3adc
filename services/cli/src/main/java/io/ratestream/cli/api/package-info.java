/** Starts the HTTP API for a plan, with the access that the operator has chosen. */
@NullMarked
package io.ratestream.cli.api;

import org.jspecify.annotations.NullMarked;

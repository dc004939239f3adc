/** The running service, and the commands that start it: {@code up} and {@code serve}. */
@NullMarked
package io.ratestream.cli.service;

import org.jspecify.annotations.NullMarked;

/** A seeded synthetic motor book whose true rates are known. Start at {@link io.ratestream.simulator.Scenario}. */
@NullMarked
package io.ratestream.simulator;

import org.jspecify.annotations.NullMarked;

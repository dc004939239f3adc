/** What is kept of a territory's exposure and claims: exact, additive, and the same in any order of events. */
@NullMarked
package io.ratestream.actuarial.statistics;

import org.jspecify.annotations.NullMarked;

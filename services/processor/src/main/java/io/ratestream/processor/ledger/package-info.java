/** The stages keyed by claim and by policy, and their stores. */
@NullMarked
package io.ratestream.processor.ledger;

import org.jspecify.annotations.NullMarked;

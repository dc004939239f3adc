/** Events posted as JSON. */
@NullMarked
package io.ratestream.api.events;

import org.jspecify.annotations.NullMarked;

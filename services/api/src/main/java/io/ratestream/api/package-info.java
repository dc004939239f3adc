/** The HTTP API, as routes to mount on a server. */
@NullMarked
package io.ratestream.api;

import org.jspecify.annotations.NullMarked;

/** The state of a running service, its rejections and its releases, as a person reads them. */
@NullMarked
package io.ratestream.server.status;

import org.jspecify.annotations.NullMarked;

/** Routes that read tables, their past and their updates, and that quote from them. */
@NullMarked
package io.ratestream.api.tables;

import org.jspecify.annotations.NullMarked;

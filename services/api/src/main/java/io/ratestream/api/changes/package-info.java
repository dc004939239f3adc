/** What a new version of a table does to prices. */
@NullMarked
package io.ratestream.api.changes;

import org.jspecify.annotations.NullMarked;

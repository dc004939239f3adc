/** Tables as the CSV and xlsx files that rating engines import. */
@NullMarked
package io.ratestream.api.export;

import org.jspecify.annotations.NullMarked;

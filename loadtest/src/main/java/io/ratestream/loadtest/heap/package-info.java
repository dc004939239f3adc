/** How much heap an instance needs for many territories, and for a large book under a rich tariff. */
@NullMarked
package io.ratestream.loadtest.heap;

import org.jspecify.annotations.NullMarked;

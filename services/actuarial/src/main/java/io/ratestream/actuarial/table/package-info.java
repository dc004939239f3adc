/** The rate table as plain values, field for field the same as its published schema. */
@NullMarked
package io.ratestream.actuarial.table;

import org.jspecify.annotations.NullMarked;

/** The one writer of rate tables, shared by all plans: it chooses the plan in service and numbers the versions. */
@NullMarked
package io.ratestream.processor.publishing;

import org.jspecify.annotations.NullMarked;

/** What deploying a plan would do, and the generations that earlier plans have left. */
@NullMarked
package io.ratestream.server.plans;

import org.jspecify.annotations.NullMarked;

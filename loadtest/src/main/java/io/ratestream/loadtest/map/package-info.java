/** How fast a map is refitted, and how well it recovers known effects. */
@NullMarked
package io.ratestream.loadtest.map;

import org.jspecify.annotations.NullMarked;

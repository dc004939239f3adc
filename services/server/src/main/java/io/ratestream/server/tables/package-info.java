/** The tables that the service would publish for a book, made in memory. */
@NullMarked
package io.ratestream.server.tables;

import org.jspecify.annotations.NullMarked;

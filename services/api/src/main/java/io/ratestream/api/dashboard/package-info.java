/** Serves the dashboard's files. The page takes its figures from the API, like any other client. */
@NullMarked
package io.ratestream.api.dashboard;

import org.jspecify.annotations.NullMarked;

/** What every route shares: tokens, bounds on requests, JSON, and errors as problem+json. */
@NullMarked
package io.ratestream.api.http;

import org.jspecify.annotations.NullMarked;

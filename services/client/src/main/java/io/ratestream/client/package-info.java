/**
 * The library for other teams: {@link io.ratestream.client.EventPublisher} sends exposures and claims, {@link
 * io.ratestream.client.RateTables} follows the tables, and {@link io.ratestream.client.Quoter} prices a risk locally.
 */
@NullMarked
package io.ratestream.client;

import org.jspecify.annotations.NullMarked;

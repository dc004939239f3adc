/** A small durable schema registry that speaks Confluent's REST API, for Avro alone. */
@NullMarked
package io.ratestream.cli.registry;

import org.jspecify.annotations.NullMarked;

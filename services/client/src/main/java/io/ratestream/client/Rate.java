package io.ratestream.client;

/** A posterior mean with its central 95% interval. */
public record Rate(double mean, double lower, double upper) {}

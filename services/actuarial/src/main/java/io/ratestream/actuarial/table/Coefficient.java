package io.ratestream.actuarial.table;

/**
 * The posterior of one parameter.
 *
 * @param name such as Intercept, Gas=Diesel, Density, zero.CarAge or shape
 * @param mean the posterior mean
 * @param sd the posterior standard deviation
 * @param lower the 2.5% point
 * @param upper the 97.5% point
 */
public record Coefficient(String name, double mean, double sd, double lower, double upper) {}

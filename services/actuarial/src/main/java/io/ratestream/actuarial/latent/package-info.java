/** Poisson regression on a Gaussian Markov random field, fitted by integrated nested Laplace approximation. */
@NullMarked
package io.ratestream.actuarial.latent;

import org.jspecify.annotations.NullMarked;

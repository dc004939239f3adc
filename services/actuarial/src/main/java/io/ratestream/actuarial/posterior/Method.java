package io.ratestream.actuarial.posterior;

import io.ratestream.actuarial.plan.Keyed;

/** How a posterior was computed. Tables name it by its key. */
public enum Method implements Keyed {
    /** There is no experience yet, so the posterior is the prior, which is a mixture of Gaussians. */
    CLOSED_FORM,
    IMPORTANCE_SAMPLING,
    MCMC,
    /** An approximation that no sample has corrected. */
    LAPLACE,
    /** Laplace approximations integrated over the sizes of the effects, as a map is fitted. */
    INLA
}

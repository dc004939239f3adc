package io.ratestream.actuarial.plan;

/** How posteriors are computed. */
public enum Inference implements Keyed {
    /** By importance sampling, and by MCMC only where that fails its check. */
    AUTO,
    /** Always by MCMC. */
    MCMC
}

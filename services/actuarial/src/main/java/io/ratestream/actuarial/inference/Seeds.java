package io.ratestream.actuarial.inference;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;

/** Names the one generator that every seeded computation uses, so that a seed means the same on every JVM. */
public final class Seeds {

    private Seeds() {}

    public static UniformRandomProvider generator(long seed) {
        return RandomSource.XO_SHI_RO_256_PP.create(seed);
    }
}

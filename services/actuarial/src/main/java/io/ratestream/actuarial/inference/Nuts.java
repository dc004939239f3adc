package io.ratestream.actuarial.inference;

import java.util.List;
import java.util.stream.IntStream;

/**
 * The No-U-Turn sampler (Hoffman and Gelman, 2014), run as several independent chains.
 *
 * <p>The chains move in coordinates whitened by a Gaussian approximation to the target. A regression posterior is then
 * close to a standard normal, so the warm-up can be short and a draw costs a handful of gradients. The result depends
 * only on the arguments, and not on whether chains run side by side. It is chaotic in them, though: to repeat a run, the
 * approximation must be the same to the last bit.
 */
public final class Nuts {

    /**
     * How much to sample.
     *
     * @param warmup iterations a chain spends tuning itself, which are discarded
     * @param draws draws kept from each chain
     * @param parallel whether chains may run side by side, which needs a thread-safe target
     */
    public record Settings(int chains, int warmup, int draws, boolean parallel) {

        public static final Settings DEFAULT = new Settings(4, 300, 1000, false);

        public Settings {
            if (chains < 1 || warmup < 20 || draws < 20) {
                throw new IllegalArgumentException("MCMC needs a chain, 20 warm-up iterations and 20 draws at least");
            }
        }
    }

    private Nuts() {}

    /**
     * Samples {@code target}, starting each chain from an overdispersed draw of {@code approximation}.
     *
     * @throws IllegalArgumentException if the target is zero even at the approximation's mean
     */
    public static Chains sample(LogDensity target, Gaussian approximation, Settings settings, long seed) {
        long[] seeds = Seeds.generator(seed).longs(settings.chains()).toArray();
        IntStream indices = IntStream.range(0, settings.chains());
        List<NutsChain> chains = (settings.parallel() ? indices.parallel() : indices)
                .mapToObj(i -> NutsChain.run(target, approximation, settings, Seeds.generator(seeds[i])))
                .toList();
        return new Chains(
                chains.stream().map(NutsChain::draws).toArray(double[][][]::new),
                chains.stream().mapToInt(NutsChain::divergences).sum());
    }
}

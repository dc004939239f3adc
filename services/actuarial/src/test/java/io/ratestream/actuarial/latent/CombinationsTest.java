package io.ratestream.actuarial.latent;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CombinationsTest {
    @Test
    void manyCombinationsOfRepeatedAndUniqueTermsKeepTheirValues() {
        double[] x = {1, 1e-3, 1e3, 7};
        Combinations combinations = new Combinations();
        double[] sums = new double[10_000];
        for (int index = 0; index < sums.length; index++) {
            for (int node = 0; node < index % 5; node++) {
                double weight = node == 1 ? index + 0.5 : index % 7;
                combinations.term(node, weight);
                sums[index] += weight * x[node];
            }
            combinations.end();
        }
        assertThat(IntStream.range(0, sums.length)
                        .mapToDouble(index -> combinations.value(index, x))
                        .toArray())
                .isEqualTo(sums);
    }
}

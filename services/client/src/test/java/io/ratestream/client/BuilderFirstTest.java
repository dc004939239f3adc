package io.ratestream.client;

import static org.assertj.core.api.Assertions.assertThat;

import io.ratestream.avro.Claim;
import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** Avro's trust is static, so only a class loader of its own shows what a program that has just started meets. */
class BuilderFirstTest {
    public static final class FirstUse implements Supplier<String> {
        @Override
        public String get() {
            return Claim.newBuilder()
                    .setClaim("C1")
                    .setPolicy("P1")
                    .build()
                    .getStatus()
                    .name();
        }
    }

    @Test
    void aClaimCanBeBuiltBeforeAnythingIsOpened() throws Exception {
        List<URL> path = new ArrayList<>();
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            path.add(new File(entry).toURI().toURL());
        }
        try (var fresh = new URLClassLoader(path.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
            var use = (Supplier<?>)
                    fresh.loadClass(FirstUse.class.getName()).getConstructor().newInstance();

            assertThat(use.get()).isEqualTo("CLOSED");
        }
    }
}

package io.ratestream.server.topics;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.actuarial.messages.WorkFailedException;
import io.ratestream.server.embedded.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KafkaSettingsTest {
    @TempDir
    Path folder;

    @Test
    void aLaterFileOverridesAnEarlierAndTheEnvironmentBoth() throws IOException {
        Path first = Files.writeString(folder.resolve("1"), "\uFEFFacks=1\r\nlinger.ms=1\r\nclient.id=é\r\n");
        Path second = Files.writeString(folder.resolve("2"), "linger.ms=2\nclient.rack=a");
        Map<String, String> environment =
                Map.of("RATESTREAM_KAFKA_CLIENT_RACK", "b", "RATESTREAM_KAFKA_A__B___C_D", "x", "KAFKA_PORT", "9");

        assertThat(KafkaSettings.read(List.of(first, second), environment))
                .isEqualTo(Map.of("acks", "1", "linger.ms", "2", "client.id", "é", "client.rack", "b", "a_b-c.d", "x"));
    }

    @Test
    void aSettingThatIsNearlyKafkasIsNamedAndOthersAreLeftToPlugIns() {
        assertThat(KafkaSettings.slips(Set.of(
                        "securty.protocol",
                        "consumer.sasl.mechanisms",
                        "schema.registry.ssl.truststore.locaton",
                        "security.protocol",
                        "main.consumer.session.timeout.ms",
                        "topic.min.insync.replicas",
                        "replication.factor",
                        "schema.registry.url",
                        "auto.register.schemas",
                        "basic.auth.user.info",
                        "http.read.timeout.ms",
                        "events.deserializer",
                        "apicurio.registry.url")))
                .map(slip -> slip.replaceAll(".*Did you mean .(.*).\\?", "$1"))
                .containsExactly(
                        "consumer.sasl.mechanism", "schema.registry.ssl.truststore.location", "security.protocol");
    }

    @Test
    void namesAFileThatItCannotRead() throws IOException {
        Path wide = Files.writeString(folder.resolve("wide"), "acks=1", UTF_16);

        assertThatThrownBy(() -> KafkaSettings.read(List.of(wide), Map.of())).hasMessageContainingAll("wide", "UTF-8");
        assertThatThrownBy(() -> KafkaSettings.read(List.of(folder.resolve("absent")), Map.of()))
                .hasMessageContaining("absent: no such file");
    }

    @Test
    void tellsAMalformedAddressFromASilentOne() {
        String silent = Ports.LOOPBACK + ":" + Ports.free();

        assertThatThrownBy(() -> Brokers.check(Map.of("bootstrap.servers", "no-port")))
                .isInstanceOf(BadInputException.class);
        assertThatThrownBy(() -> Brokers.check(
                        Map.of("bootstrap.servers", silent, "default.api.timeout.ms", 200, "request.timeout.ms", 100)))
                .isInstanceOf(WorkFailedException.class)
                .hasMessageContaining(silent + " does not answer");
    }
}

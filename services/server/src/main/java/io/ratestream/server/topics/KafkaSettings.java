package io.ratestream.server.topics;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.actuarial.messages.Spelling;
import io.ratestream.server.logging.Secrets;
import java.io.IOException;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.streams.StreamsConfig;
import org.slf4j.LoggerFactory;

/** Gathers Kafka, Streams and registry settings from properties files and the environment. */
public final class KafkaSettings {
    /** {@code RATESTREAM_KAFKA_SASL_JAAS_CONFIG} is {@code sasl.jaas.config}. */
    public static final String ENVIRONMENT_PREFIX = "RATESTREAM_KAFKA_";

    private static final int MAX_FILE_BYTES = 1 << 20;
    private static final Pattern CLIENT_PREFIX =
            Pattern.compile("^(((main|restore|global)\\.)?consumer|producer|admin|schema\\.registry(?=\\.ssl))\\.");
    private static final Set<String> WARNED = ConcurrentHashMap.newKeySet();

    private KafkaSettings() {}

    /** A later file overrides an earlier one, and the environment overrides them all. */
    public static Map<String, Object> read(List<Path> files, Map<String, String> environment) {
        Map<String, Object> settings = new HashMap<>();
        for (Path file : files) {
            Properties properties = load(file);
            properties.stringPropertyNames().forEach(key -> settings.put(key, properties.getProperty(key)));
        }
        environment.forEach((name, value) -> {
            if (name.startsWith(ENVIRONMENT_PREFIX)) {
                settings.put(key(name.substring(ENVIRONMENT_PREFIX.length())), value);
            }
        });
        Secrets.rememberIn(settings);
        slips(settings.keySet()).stream()
                .filter(WARNED::add)
                .forEach(LoggerFactory.getLogger(KafkaSettings.class)::warn);
        return settings;
    }

    /** Plug-ins may read names of their own, so only those are doubted that are nearly one of Kafka's. */
    static List<String> slips(Set<String> names) {
        if (names.isEmpty()) {
            return List.of();
        }
        Set<String> known = new TreeSet<>(StreamsConfig.configDef().names());
        List.of(AdminClientConfig.configNames(), ConsumerConfig.configNames(), ProducerConfig.configNames())
                .forEach(known::addAll);
        List<String> slips = new ArrayList<>();
        for (String name : new TreeSet<>(names)) {
            String own =
                    known.contains(name) ? name : CLIENT_PREFIX.matcher(name).replaceFirst("");
            if (!known.contains(own) && !own.startsWith(StreamsConfig.TOPIC_PREFIX)) {
                Spelling.nearest(own, known)
                        .ifPresent(meant -> slips.add("Kafka has no setting " + Spelling.quote(name)
                                + ", and ignores it. Did you mean "
                                + Spelling.quote(name.substring(0, name.length() - own.length()) + meant) + "?"));
            }
        }
        return slips;
    }

    /** The rule of Kafka's own images: one underscore is a dot, two are an underscore, three are a dash. */
    private static String key(String name) {
        return name.toLowerCase(Locale.ROOT)
                .replace('_', '.')
                .replace("...", "-")
                .replace("..", "_");
    }

    private static Properties load(Path file) {
        if (!Files.exists(file) || Files.isDirectory(file)) {
            throw new BadInputException(file + ": no such file of Kafka settings");
        }
        try (var in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MAX_FILE_BYTES + 1);
            if (bytes.length > MAX_FILE_BYTES) {
                throw new BadInputException(file + ": a file of Kafka settings may have at most 1 MiB");
            }
            String text = UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
            if (text.indexOf(0) >= 0) {
                throw new CharacterCodingException();
            }
            Properties properties = new Properties();
            properties.load(new StringReader(text.startsWith("\uFEFF") ? text.substring(1) : text));
            return properties;
        } catch (CharacterCodingException e) {
            throw new BadInputException(file + ": Kafka settings must be saved as UTF-8 text", e);
        } catch (IOException | IllegalArgumentException e) {
            throw new BadInputException(file + ": cannot read Kafka settings: " + e.getMessage(), e);
        }
    }
}

package io.ratestream.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import javax.net.ssl.SSLSocketFactory;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.config.types.Password;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;
import org.jspecify.annotations.Nullable;

/**
 * How to reach a registry, read from the settings of Confluent's serializers.
 *
 * @param addresses base addresses with no credentials and no final slash, so that messages may show them
 * @param authorization the value of the Authorization header
 * @param tls null to use the JVM's own trust store
 */
record RegistrySettings(
        List<String> addresses,
        @Nullable Password authorization,
        @Nullable SSLSocketFactory tls,
        boolean autoRegister) {
    private static final String PREFIX = "schema.registry.";

    static RegistrySettings of(Map<String, ?> settings) {
        String urls = text(settings, SchemaRegistry.URL);
        if (urls == null) {
            throw new ConfigException(SchemaRegistry.URL + " is not set");
        }
        String userInfo = credential(settings, "basic.auth.user.info");
        List<String> addresses = new ArrayList<>();
        for (String url : urls.split(",", -1)) {
            URI uri = parse(url.strip());
            userInfo = userInfo == null ? uri.getUserInfo() : userInfo;
            String authority = uri.getRawAuthority();
            addresses.add(uri.getScheme() + "://" + authority.substring(authority.lastIndexOf('@') + 1)
                    + uri.getRawPath().replaceAll("/+$", ""));
        }
        return new RegistrySettings(
                List.copyOf(addresses),
                authorization(userInfo, credential(settings, "bearer.auth.token")),
                tls(settings),
                autoRegister(settings));
    }

    private static URI parse(String url) {
        // The address may hold a password, so neither it nor the parser's message is repeated.
        String expected = SchemaRegistry.URL + " must be an address such as http://registry:8081";
        try {
            URI uri = new URI(url);
            boolean http = "http".equals(uri.getScheme()) || "https".equals(uri.getScheme());
            if (!http || uri.getRawAuthority() == null || uri.getRawPath().contains("@")) {
                throw new ConfigException(expected);
            }
            return uri;
        } catch (URISyntaxException e) {
            throw new ConfigException(expected);
        }
    }

    private static @Nullable Password authorization(@Nullable String userInfo, @Nullable String token) {
        if (userInfo != null) {
            return new Password("Basic " + Base64.getEncoder().encodeToString(userInfo.getBytes(UTF_8)));
        }
        if (token != null && token.chars().anyMatch(c -> c <= ' ' || c > '~')) {
            throw new ConfigException("bearer.auth.token holds a character that a token cannot have");
        }
        return token == null ? null : new Password("Bearer " + token);
    }

    private static boolean autoRegister(Map<String, ?> settings) {
        String key = "auto.register.schemas";
        String value = text(settings, key);
        return value == null || (Boolean) ConfigDef.parseType(key, value, ConfigDef.Type.BOOLEAN);
    }

    /** Kafka's own factory reads the stores, so JKS, PKCS12 and PEM all work as they do for the broker. */
    private static @Nullable SSLSocketFactory tls(Map<String, ?> settings) {
        Map<String, Object> ssl = new HashMap<>();
        settings.forEach((key, value) -> {
            if (key.startsWith(PREFIX + "ssl.")) {
                ssl.put(key.substring(PREFIX.length()), value);
            }
        });
        if (ssl.isEmpty()) {
            return null;
        }
        try (DefaultSslEngineFactory factory = new DefaultSslEngineFactory()) {
            factory.configure(new ConfigDef().withClientSslSupport().parse(ssl));
            return factory.sslContext().getSocketFactory();
        }
    }

    /** Confluent takes credentials with or without the prefix. */
    private static @Nullable String credential(Map<String, ?> settings, String key) {
        String prefixed = text(settings, PREFIX + key);
        return prefixed != null ? prefixed : text(settings, key);
    }

    private static @Nullable String text(Map<String, ?> settings, String key) {
        Object value = settings.get(key);
        if (value instanceof Password password) {
            value = password.value();
        } else if (value instanceof Collection<?> values) {
            value = values.stream().map(String::valueOf).collect(Collectors.joining(","));
        }
        return value == null || value.toString().isBlank()
                ? null
                : value.toString().strip();
    }
}

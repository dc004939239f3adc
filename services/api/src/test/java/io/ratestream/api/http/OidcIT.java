package io.ratestream.api.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpServer;
import io.ratestream.reports.json.Json;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.NoSuchAlgorithmException;
import java.security.interfaces.ECPublicKey;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Tokens are signed here with the JDK alone, so that the library which checks them is not its own witness. */
class OidcIT {
    private final KeyPair first = newKey();
    private volatile Map<String, KeyPair> published = Map.of("one", first);
    private HttpServer server;
    private String issuer;
    private Oidc oidc;

    @BeforeEach
    void startIssuer() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        issuer = "http://127.0.0.1:" + server.getAddress().getPort() + "/realm";
        server.createContext("/realm", exchange -> {
            exchange.getResponseHeaders().add("Connection", "close");
            exchange.sendResponseHeaders(200, 0);
            Json.write(
                    exchange.getResponseBody(),
                    exchange.getRequestURI().getPath().endsWith("/.well-known/openid-configuration")
                            ? Map.of("issuer", issuer, "jwks_uri", issuer + "/keys")
                            : Map.of(
                                    "keys",
                                    published.entrySet().stream()
                                            .map(OidcIT::jwk)
                                            .toList()));
            exchange.close();
        });
        server.start();
        oidc = new Oidc(issuer, "ratestream", List.of("email", "sub"), List.of("scope", "realm_access.roles"));
    }

    @AfterEach
    void stopIssuer() {
        server.stop(0);
    }

    @Test
    void aTokenNamesThePersonAndTheirScopes() throws Exception {
        String token = token(
                "one",
                first,
                claims -> claims.put("email", "pricing@example.com")
                        .putObject("realm_access")
                        .putArray("roles")
                        .add("ratestream:approve")
                        .add("other:write"));

        assertThat(oidc.holder(token))
                .hasValue(new Tokens.Holder("pricing@example.com", Set.of(Scope.READ, Scope.APPROVE)));
        server.stop(0);
        assertThat(oidc.holder(token("one", first, claims -> {})))
                .as("with the issuer away")
                .hasValue(new Tokens.Holder("42", Set.of(Scope.READ)));
    }

    @Test
    void aTokenThatIsNotForThisServiceNowIsUnknown() throws Exception {
        String good = token("one", first, claims -> {});
        String unsigned = encode("{\"alg\":\"none\"}".getBytes(UTF_8))
                + good.substring(good.indexOf('.'), good.lastIndexOf('.') + 1);

        assertThat(List.of(
                        token("one", first, claims -> claims.put("aud", "other")),
                        token("one", first, claims -> claims.put("iss", issuer + "2")),
                        token(
                                "one",
                                first,
                                claims -> claims.put("exp", Instant.now().getEpochSecond() - 600)),
                        token("one", first, claims -> claims.remove("exp")),
                        token("one", newKey(), claims -> {}),
                        unsigned,
                        "a.b.c"))
                .allMatch(token -> oidc.holder(token).isEmpty())
                .map(token -> oidc.refusal(token).orElseThrow())
                .startsWith(
                        "its audience is not --oidc-audience",
                        "its issuer is not exactly --oidc-issuer",
                        "it has expired",
                        "it has no expiry",
                        "it is malformed, or not signed with one of the issuer's keys");
    }

    @Test
    void aNewKeyIsFetchedAndAWithdrawnOneDropped() throws Exception {
        String old = token("one", first, claims -> {});
        assertThat(oidc.holder(old)).isPresent();
        KeyPair second = newKey();
        published = Map.of("two", second);
        String renewed = token("two", second, claims -> {});

        await().atMost(Duration.ofMinutes(1)).until(() -> oidc.holder(renewed).isPresent());
        assertThat(oidc.holder(old)).isEmpty();
    }

    @Test
    void anIssuerThatHasNeverAnsweredIsAnOutageAndOneWithoutTlsIsRefused() throws Exception {
        server.stop(0);
        String token = token("one", first, claims -> {});

        assertThatThrownBy(() -> oidc.holder(token))
                .isInstanceOf(Problem.class)
                .hasMessageContaining("cannot be fetched");
        assertThatThrownBy(() -> new Oidc("http://login.example.com", "a", List.of(), List.of()))
                .hasMessageContaining("https://");
    }

    private String token(String keyId, KeyPair key, Consumer<ObjectNode> change) throws Exception {
        ObjectNode claims = Json.object()
                .put("iss", issuer)
                .put("aud", "ratestream")
                .put("sub", "42")
                .put("scope", "openid read")
                .put("exp", Instant.now().getEpochSecond() + 600);
        change.accept(claims);
        String signed = encode(Json.object()
                        .put("alg", "ES256")
                        .put("kid", keyId)
                        .toString()
                        .getBytes(UTF_8)) + "." + encode(claims.toString().getBytes(UTF_8));
        var signature = java.security.Signature.getInstance("SHA256withECDSAinP1363Format");
        signature.initSign(key.getPrivate());
        signature.update(signed.getBytes(UTF_8));
        return signed + "." + encode(signature.sign());
    }

    private static Map<String, String> jwk(Map.Entry<String, KeyPair> key) {
        var point = ((ECPublicKey) key.getValue().getPublic()).getW();
        return Map.of(
                "kty",
                "EC",
                "crv",
                "P-256",
                "kid",
                key.getKey(),
                "x",
                encode(HexFormat.of().parseHex("%064x".formatted(point.getAffineX()))),
                "y",
                encode(HexFormat.of().parseHex("%064x".formatted(point.getAffineY()))));
    }

    private static KeyPair newKey() {
        try {
            KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
            generator.initialize(256);
            return generator.generateKeyPair();
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    private static String encode(byte[] bytes) {
        return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
    }
}

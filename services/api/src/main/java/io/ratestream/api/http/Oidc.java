package io.ratestream.api.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.ratestream.reports.json.Json;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.ReentrantLock;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jose4j.http.Get;
import org.jose4j.jwa.AlgorithmConstraints.ConstraintType;
import org.jose4j.jwk.JsonWebKey;
import org.jose4j.jwk.JsonWebKeySet;
import org.jose4j.jwt.consumer.ErrorCodes;
import org.jose4j.jwt.consumer.InvalidJwtException;
import org.jose4j.jwt.consumer.JwtConsumer;
import org.jose4j.jwt.consumer.JwtConsumerBuilder;
import org.jose4j.keys.resolvers.JwksVerificationKeyResolver;
import org.jose4j.lang.JoseException;
import org.jose4j.lang.UnresolvableKeyException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Signed tokens from an OpenID Connect issuer, whose keys are found by discovery.
 *
 * <p>The keys are fetched on first use, every few minutes after that, and sooner for a token that names a key not among
 * them. While the issuer is away the last keys stay in use, and other requests do not wait for the one that is asking.
 */
public final class Oidc extends TokenSource {
    private static final Logger LOG = LoggerFactory.getLogger(Oidc.class);
    private static final Pattern SIGNED = Pattern.compile("[\\w-]+\\.[\\w-]+\\.[\\w-]*");
    private static final Pattern SAFE_ADDRESS =
            Pattern.compile("https://[^/@\\s]+(/\\S*)?|http://(localhost|127\\.0\\.0\\.1)(:\\d+)?(/\\S*)?");
    private static final String[] ALGORITHMS = {
        "RS256", "RS384", "RS512", "PS256", "PS384", "PS512", "ES256", "ES384", "ES512", "EdDSA"
    };
    private static final Duration KEYS_LAST = Duration.ofMinutes(5);
    private static final Duration ASK_AT_MOST_EVERY = Duration.ofSeconds(2);
    private static final int CLOCK_SKEW_SECONDS = 30;
    private static final int TIMEOUT_MILLIS = 5_000;

    private final String issuer;
    private final String audience;
    private final List<String> nameClaims;
    private final List<String> scopeClaims;
    private final ReentrantLock asking = new ReentrantLock();
    private volatile @Nullable JwtConsumer verifier;
    private volatile long askedAt = System.nanoTime() - KEYS_LAST.toNanos();

    /**
     * Does not connect.
     *
     * @param nameClaims the first that a token has names its holder
     * @param scopeClaims each holds scopes, as a list or as words. A dot goes into a nested object
     * @throws IllegalArgumentException if the issuer is neither HTTPS nor on loopback
     */
    public Oidc(String issuer, String audience, List<String> nameClaims, List<String> scopeClaims) {
        if (!SAFE_ADDRESS.matcher(issuer).matches()) {
            throw new IllegalArgumentException(
                    "the OIDC issuer must be an https:// address, or its keys could be forged");
        }
        this.issuer = issuer;
        this.audience = audience;
        this.nameClaims = List.copyOf(nameClaims);
        this.scopeClaims = List.copyOf(scopeClaims);
    }

    @Override
    Optional<Tokens.Holder> holder(String token) {
        if (!SIGNED.matcher(token).matches()) {
            return Optional.empty();
        }
        try {
            JsonNode claims = claims(token);
            return nameClaims.stream()
                    .map(claim -> at(claims, claim).asText())
                    .filter(name -> !name.isBlank())
                    .findFirst()
                    .map(name -> new Tokens.Holder(name, scopes(claims)));
        } catch (InvalidJwtException refused) {
            return Optional.empty();
        }
    }

    /** The library's own messages quote the token, so they are not passed on. */
    @Override
    Optional<String> refusal(String token) {
        if (!SIGNED.matcher(token).matches()) {
            return Optional.empty();
        }
        try {
            claims(token);
            return Optional.of("it has none of the claims " + String.join(", ", nameClaims));
        } catch (InvalidJwtException refused) {
            return Optional.of(refused.getErrorDetails().stream()
                    .map(each -> reason(each.getErrorCode()))
                    .distinct()
                    .collect(Collectors.joining(", and ")));
        }
    }

    private static String reason(int code) {
        return switch (code) {
            case ErrorCodes.EXPIRED -> "it has expired";
            case ErrorCodes.EXPIRATION_MISSING -> "it has no expiry";
            case ErrorCodes.NOT_YET_VALID -> "it is not yet valid";
            case ErrorCodes.AUDIENCE_MISSING, ErrorCodes.AUDIENCE_INVALID -> "its audience is not --oidc-audience";
            case ErrorCodes.ISSUER_MISSING, ErrorCodes.ISSUER_INVALID -> "its issuer is not exactly --oidc-issuer";
            default -> "it is malformed, or not signed with one of the issuer's keys";
        };
    }

    private JsonNode claims(String token) throws InvalidJwtException {
        try {
            return Json.tree(verifier(KEYS_LAST).processToClaims(token).getClaimsMap());
        } catch (InvalidJwtException refused) {
            if (!(refused.getCause() instanceof UnresolvableKeyException)
                    && !refused.hasErrorCode(ErrorCodes.SIGNATURE_INVALID)) {
                throw refused;
            }
            return Json.tree(verifier(ASK_AT_MOST_EVERY).processToClaims(token).getClaimsMap());
        }
    }

    /** Either {@code approve} or, where an issuer's scopes are shared between services, {@code ratestream:approve}. */
    private Set<Scope> scopes(JsonNode claims) {
        List<String> words = scopeClaims.stream()
                .map(claim -> at(claims, claim))
                .flatMap(value -> value.isArray()
                        ? value.valueStream().map(JsonNode::asText)
                        : Stream.of(value.asText().split(" ", -1)))
                .map(word -> word.replaceFirst("^ratestream[:./]", ""))
                .toList();
        return Stream.of(Scope.values())
                .filter(scope -> words.contains(scope.key()))
                .collect(Collectors.toSet());
    }

    private static JsonNode at(JsonNode claims, String name) {
        return claims.has(name) ? claims.path(name) : claims.at("/" + name.replace('.', '/'));
    }

    private JwtConsumer verifier(Duration oldest) {
        if (verifier == null) {
            asking.lock();
            renew(ASK_AT_MOST_EVERY);
        } else if (System.nanoTime() - askedAt >= oldest.toNanos() && asking.tryLock()) {
            renew(oldest);
        }
        JwtConsumer known = verifier;
        if (known == null) {
            throw Problem.unavailable("the keys of the token's issuer cannot be fetched; the service's log says why");
        }
        return known;
    }

    /** Called with the lock, which it gives up. */
    private void renew(Duration oldest) {
        try {
            if (System.nanoTime() - askedAt >= oldest.toNanos()) {
                try {
                    verifier = verifierOf(fetchKeys());
                } catch (IOException | JoseException | IllegalArgumentException e) {
                    LOG.warn("Cannot fetch the keys of {}: {}", issuer, e.getMessage());
                }
                askedAt = System.nanoTime();
            }
        } finally {
            asking.unlock();
        }
    }

    private List<JsonWebKey> fetchKeys() throws IOException, JoseException {
        Get http = new Get();
        http.setConnectTimeout(TIMEOUT_MILLIS);
        http.setReadTimeout(TIMEOUT_MILLIS);
        http.setRetries(0);
        String address = issuer.replaceFirst("/$", "") + "/.well-known/openid-configuration";
        JsonNode discovery = Json.parse(http.get(address).getBody().getBytes(UTF_8));
        String keys = discovery.path("jwks_uri").asText();
        if (!discovery.path("issuer").asText().equals(issuer)
                || !SAFE_ADDRESS.matcher(keys).matches()) {
            throw new IOException("it calls itself " + discovery.path("issuer")
                    + ", which must be exactly --oidc-issuer, with its keys at an https:// address");
        }
        return new JsonWebKeySet(http.get(keys).getBody()).getJsonWebKeys();
    }

    private JwtConsumer verifierOf(List<JsonWebKey> keys) {
        JwksVerificationKeyResolver resolver = new JwksVerificationKeyResolver(keys);
        resolver.setDisambiguateWithVerifySignature(true);
        return new JwtConsumerBuilder()
                .setVerificationKeyResolver(resolver)
                .setJwsAlgorithmConstraints(ConstraintType.PERMIT, ALGORITHMS)
                .setExpectedIssuer(issuer)
                .setExpectedAudience(audience)
                .setRequireExpirationTime()
                .setAllowedClockSkewInSeconds(CLOCK_SKEW_SECONDS)
                .build();
    }
}

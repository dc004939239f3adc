package io.ratestream.api.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import io.javalin.http.Header;
import io.javalin.http.HttpStatus;
import java.util.Base64;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Who may call the API. */
public final class Access {
    private static final Pattern LOOPBACK =
            Pattern.compile("(?i)(localhost|127(\\.\\d{1,3}){3}|\\[::1]|\\[0:0:0:0:0:0:0:1])(:\\d+)?");

    private final @Nullable TokenSource tokens;
    private final boolean anyHost;

    private Access(@Nullable TokenSource tokens, boolean anyHost) {
        this.tokens = tokens;
        this.anyHost = anyHost;
    }

    /** Callers present a token as a bearer token or, from a browser, as the password of basic authentication. */
    public static Access byToken(TokenSource tokens) {
        return new Access(tokens, true);
    }

    /**
     * Anyone on this machine. The request must name a loopback host, since a web page can point a name of its own at
     * 127.0.0.1 and would then be let in by the browser.
     */
    public static Access local() {
        return new Access(null, false);
    }

    /** Anyone who can reach the port. */
    public static Access anonymous() {
        return new Access(null, true);
    }

    /** Returns the token's holder, or nothing when there are no tokens. */
    Optional<Tokens.Holder> admit(Context context, Scope scope) {
        String host = context.header(Header.HOST);
        if (!anyHost && host != null && !LOOPBACK.matcher(host).matches()) {
            throw new Problem(
                    HttpStatus.FORBIDDEN,
                    "without tokens the API answers only as localhost or 127.0.0.1; start it with --tokens");
        }
        if (tokens == null) {
            return Optional.empty();
        }
        Optional<String> token = presented(context.header(Header.AUTHORIZATION));
        Optional<Tokens.Holder> holder = token.flatMap(tokens::holder);
        if (holder.isEmpty()) {
            context.addHeader(Header.WWW_AUTHENTICATE, "Bearer realm=\"ratestream\"");
            // A script that asks for the token itself says so, since this challenge opens the browser's own prompt.
            if (context.header("X-Requested-With") == null) {
                context.addHeader(Header.WWW_AUTHENTICATE, "Basic realm=\"ratestream\"");
            }
            throw new Problem(
                    HttpStatus.UNAUTHORIZED,
                    token.isEmpty()
                            ? "send a token, as Authorization: Bearer TOKEN"
                            : "the token is not known"
                                    + tokens.refusal(token.get())
                                            .map(why -> ": " + why)
                                            .orElse(""));
        }
        context.attribute(AccessLog.CALLER, holder.get().name());
        if (!holder.get().mayUse(scope)) {
            throw new Problem(HttpStatus.FORBIDDEN, "the token lacks the scope '" + scope.key() + "'");
        }
        return holder;
    }

    private static Optional<String> presented(@Nullable String authorization) {
        String[] words = String.valueOf(authorization).strip().split(" +", 2);
        if (words.length < 2) {
            return Optional.empty();
        }
        return switch (words[0].toLowerCase(Locale.ROOT)) {
            case "bearer" -> Optional.of(words[1]);
            case "basic" -> password(words[1]);
            default -> Optional.empty();
        };
    }

    private static Optional<String> password(String credentials) {
        try {
            String pair = new String(Base64.getDecoder().decode(credentials), UTF_8);
            return Optional.of(pair.substring(pair.indexOf(':') + 1));
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }
}

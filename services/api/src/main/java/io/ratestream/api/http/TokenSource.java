package io.ratestream.api.http;

import java.util.Optional;

/** Knows whose a token is. It is asked on every request, so a token that is withdrawn stops working. */
public abstract class TokenSource {
    TokenSource() {}

    /**
     * Empty for a token that is not this source's.
     *
     * @throws Problem if the source cannot tell just now
     */
    abstract Optional<Tokens.Holder> holder(String token);

    /** Why a token of this source's kind has no holder, in words that are safe to give its sender. */
    Optional<String> refusal(String token) {
        return Optional.empty();
    }

    /** Asks the other source about the tokens that this one does not know. */
    public final TokenSource or(TokenSource other) {
        TokenSource first = this;
        return new TokenSource() {
            @Override
            Optional<Tokens.Holder> holder(String token) {
                return first.holder(token).or(() -> other.holder(token));
            }

            @Override
            Optional<String> refusal(String token) {
                return first.refusal(token).or(() -> other.refusal(token));
            }
        };
    }
}

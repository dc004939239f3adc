package io.ratestream.actuarial.plan;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** The SHA-256 digest of a sequence of texts, each prefixed with its length so that no two sequences run together. */
public final class Fingerprint {
    private final MessageDigest sha;

    public Fingerprint() {
        try {
            sha = MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every Java platform has SHA-256", e);
        }
    }

    public Fingerprint add(String text) {
        sha.update((text.length() + ":" + text).getBytes(StandardCharsets.UTF_8));
        return this;
    }

    public String hex(int digits) {
        return HexFormat.of().formatHex(sha.digest()).substring(0, digits);
    }
}

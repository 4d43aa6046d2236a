package dev.postern.tracking.hook;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.postern.core.http.ApiError;
import dev.postern.core.runtime.HmacAlgorithm;
import dev.postern.core.runtime.Secret;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Locale;
import javax.crypto.Mac;

/** A key that a provider signs with. */
public final class Hmac {

    private final HmacAlgorithm algorithm;
    private final byte[] key;

    private Hmac(HmacAlgorithm algorithm, byte[] key) {
        if (key.length == 0) {
            throw new IllegalArgumentException("Empty key");
        }
        this.algorithm = algorithm;
        this.key = key.clone();
    }

    public static Hmac sha256(byte[] key) {
        return new Hmac(HmacAlgorithm.SHA256, key);
    }

    public static Hmac sha256(Secret key) {
        return sha256(key.reveal().getBytes(UTF_8));
    }

    public static Hmac sha1(Secret key) {
        return new Hmac(HmacAlgorithm.SHA1, key.reveal().getBytes(UTF_8));
    }

    public static ApiError mismatch() {
        return ApiError.unauthorized("The signature is missing, or does not match the webhook_secret");
    }

    /** The signature of these bytes, one after the other. */
    public Expected of(byte[]... signed) {
        Mac mac = algorithm.start(key);
        for (byte[] part : signed) {
            mac.update(part);
        }
        return new Expected(mac.doFinal());
    }

    /** The right signature. It can only be compared, and that takes the same time wherever a guess goes wrong. */
    public static final class Expected {

        private final byte[] mac;

        private Expected(byte[] mac) {
            this.mac = mac;
        }

        public boolean isHex(String given) {
            return same(HexFormat.of().formatHex(mac), given.toLowerCase(Locale.ROOT));
        }

        public boolean isBase64(String given) {
            return same(Base64.getEncoder().encodeToString(mac), given);
        }

        private static boolean same(String expected, String given) {
            return MessageDigest.isEqual(expected.getBytes(UTF_8), given.getBytes(UTF_8));
        }
    }
}

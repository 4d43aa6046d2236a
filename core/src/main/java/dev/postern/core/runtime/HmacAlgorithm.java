package dev.postern.core.runtime;

import java.security.GeneralSecurityException;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** The keyed hashes that every JVM has. */
public enum HmacAlgorithm {
    SHA1,
    SHA256;

    public Mac start(byte[] key) {
        String algorithm = "Hmac" + name();
        try {
            Mac mac = Mac.getInstance(algorithm);
            mac.init(new SecretKeySpec(key, algorithm));
            return mac;
        } catch (GeneralSecurityException e) {
            throw new AssertionError(e);
        }
    }
}

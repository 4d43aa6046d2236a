package dev.postern.core.link;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.postern.core.runtime.HmacAlgorithm;
import dev.postern.core.runtime.Secret;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import javax.crypto.Cipher;
import javax.crypto.Mac;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/**
 * Deterministic authenticated encryption under one secret, by the SIV construction: the MAC of the plain text is both
 * the tag and the IV, so there is no nonce to carry or to repeat.
 */
final class LinkKey {

    private static final int HEADER_BYTES = 3;
    private static final int TAG_BYTES = 16;

    static final int BODY_OFFSET = HEADER_BYTES + TAG_BYTES;

    private final short id;
    private final SecretKeySpec cipherKey;

    @SuppressWarnings("ThreadLocalUsage") // Keyed, so not static. Making them costs more than a token does.
    private final ThreadLocal<Engines> engines;

    LinkKey(Secret secret) {
        Mac derivation = HmacAlgorithm.SHA256.start(secret.reveal().getBytes(UTF_8));
        byte[] macKey = derivation.doFinal("postern link mac".getBytes(UTF_8));
        this.cipherKey = new SecretKeySpec(derivation.doFinal("postern link cipher".getBytes(UTF_8)), "AES");
        this.id = ByteBuffer.wrap(derivation.doFinal("postern link id".getBytes(UTF_8)))
                .getShort();
        this.engines = ThreadLocal.withInitial(() -> new Engines(HmacAlgorithm.SHA256.start(macKey), cipher()));
    }

    short id() {
        return id;
    }

    /** Takes a header, room for the tag and a body, and returns them with the tag filled in and the body encrypted. */
    byte[] seal(byte[] plain, int length) {
        byte[] token = Arrays.copyOf(plain, length);
        System.arraycopy(tag(token), 0, token, HEADER_BYTES, TAG_BYTES);
        applyKeyStream(token);
        return token;
    }

    /** Decrypts the body in place, and tells whether it is authentic. */
    boolean open(byte[] token) {
        applyKeyStream(token);
        return MessageDigest.isEqual(tag(token), Arrays.copyOfRange(token, HEADER_BYTES, BODY_OFFSET));
    }

    private byte[] tag(byte[] token) {
        Mac mac = engines.get().mac();
        mac.update(token, 0, HEADER_BYTES);
        mac.update(token, BODY_OFFSET, token.length - BODY_OFFSET);
        return Arrays.copyOf(mac.doFinal(), TAG_BYTES);
    }

    private void applyKeyStream(byte[] token) {
        Cipher cipher = engines.get().cipher();
        try {
            cipher.init(Cipher.ENCRYPT_MODE, cipherKey, new IvParameterSpec(token, HEADER_BYTES, TAG_BYTES));
            cipher.doFinal(token, BODY_OFFSET, token.length - BODY_OFFSET, token, BODY_OFFSET);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("AES-256-CTR failed", e);
        }
    }

    private static Cipher cipher() {
        try {
            return Cipher.getInstance("AES/CTR/NoPadding");
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("This JVM has no AES-CTR", e);
        }
    }

    private record Engines(Mac mac, Cipher cipher) {}
}

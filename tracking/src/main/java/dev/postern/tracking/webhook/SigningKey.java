package dev.postern.tracking.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.postern.core.privacy.Vault;
import dev.postern.core.runtime.HmacAlgorithm;
import io.vertx.core.buffer.Buffer;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import javax.crypto.Mac;

/** A symmetric key of the Standard Webhooks specification. */
final class SigningKey {

    private static final int BYTES = 32;

    private final byte[] key;

    SigningKey(byte[] key) {
        this.key = key.clone();
    }

    static SigningKey generate() {
        byte[] key = new byte[BYTES];
        new SecureRandom().nextBytes(key);
        return new SigningKey(key);
    }

    static SigningKey open(Vault vault, Buffer stored) {
        return new SigningKey(vault.open(stored.getBytes()));
    }

    /** The headers of one attempt, with a signature by each key. */
    static Map<String, String> headers(List<SigningKey> keys, String id, Instant now, byte[] body) {
        String timestamp = Long.toString(now.getEpochSecond());
        String signatures =
                keys.stream().map(key -> key.sign(id, timestamp, body)).collect(Collectors.joining(" "));
        return Map.of("webhook-id", id, "webhook-timestamp", timestamp, "webhook-signature", signatures);
    }

    Buffer seal(Vault vault) {
        return Buffer.buffer(vault.seal(key));
    }

    /** As the receiver's library takes it. */
    String reveal() {
        return "whsec_" + Base64.getEncoder().encodeToString(key);
    }

    private String sign(String id, String timestamp, byte[] body) {
        Mac mac = HmacAlgorithm.SHA256.start(key);
        mac.update((id + "." + timestamp + ".").getBytes(UTF_8));
        return "v1," + Base64.getEncoder().encodeToString(mac.doFinal(body));
    }
}

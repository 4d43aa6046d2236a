package dev.postern.core.link;

import dev.postern.core.runtime.Secret;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The keys of the installation's secret and of its earlier ones. The first seals, and all of them open, so a rotation
 * breaks nothing that was mailed or stored. Deterministic and thread-safe. Sealed bytes are:
 *
 * <pre>
 * header   1  kind: 0x10 to 0x1F for {@link LinkTokens}, 0x20 for a stored secret
 *          2  key id
 * tag     16  the start of HMAC-SHA256(MAC key, header | body)
 * body     n  encrypted by AES-256-CTR, with the tag as the first counter block
 * </pre>
 *
 * <p>The key id, the MAC key and the cipher key are HMAC-SHA256(the secret in UTF-8, label) for the labels {@code postern
 * link id} (its first two bytes), {@code postern link mac} and {@code postern link cipher}.
 */
@SuppressWarnings("ByteBufferBackingArray") // Every buffer here is made by this class, over a whole array.
public final class Keyring {

    private static final byte STORED_SECRET = 0x20;

    private final List<LinkKey> keys;

    public Keyring(Secret current, List<Secret> previous) {
        keys = Stream.concat(Stream.of(current), previous.stream())
                .map(LinkKey::new)
                .toList();
    }

    /** Encrypts a secret that must be stored and read back. */
    public byte[] seal(byte[] secret) {
        return seal(begin(STORED_SECRET, secret.length).put(secret));
    }

    /** Empty if the key that sealed it is no longer on the ring. */
    public Optional<byte[]> open(byte[] sealed) {
        return open(STORED_SECRET, sealed).map(body -> Arrays.copyOfRange(body.array(), body.position(), body.limit()));
    }

    /** A buffer to which the caller adds a body, and which it then seals. */
    ByteBuffer begin(byte kind, int maxBodyBytes) {
        return ByteBuffer.allocate(LinkKey.BODY_OFFSET + maxBodyBytes)
                .put(kind)
                .putShort(keys.get(0).id())
                .position(LinkKey.BODY_OFFSET);
    }

    byte[] seal(ByteBuffer plain) {
        return keys.get(0).seal(plain.array(), plain.position());
    }

    /** The body, if the bytes are authentic and of this kind. Two keys may share an id, so each is tried on a copy. */
    Optional<ByteBuffer> open(byte kind, byte[] sealed) {
        if (sealed.length < LinkKey.BODY_OFFSET || sealed[0] != kind) {
            return Optional.empty();
        }
        short id = ByteBuffer.wrap(sealed).getShort(1);
        for (LinkKey key : keys) {
            if (key.id() == id) {
                byte[] opened = sealed.clone();
                if (key.open(opened)) {
                    return Optional.of(ByteBuffer.wrap(opened).position(LinkKey.BODY_OFFSET));
                }
            }
        }
        return Optional.empty();
    }
}

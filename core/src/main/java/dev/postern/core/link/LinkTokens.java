package dev.postern.core.link;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.Optional;

/**
 * Turns a {@link Link} or a {@link Subscription} into the last segment of a URL, and back. Deterministic and thread-safe.
 *
 * <p>Tokens stay in mailboxes for good, so this format must stay readable; a new one takes a new kind, up to 0x1F. A token is the
 * unpadded base64url (RFC 4648, section 5) of what the {@link Keyring} makes of this body, with the kind 0x10 for the pixel,
 * 0x11 for a click and 0x12 for unsubscribing:
 *
 * <pre>
 *   16  message id
 *  1-5  account, as an unsigned LEB128 varint
 *    1  lane: 0 transactional, 1 marketing, 2 bulk
 * 1-10  campaign, as an unsigned LEB128 varint
 *  1+n  the length of the provider's name, and the name
 *    n  a click's target, or the address to unsubscribe in UTF-8
 *  0-1  a zero, if the token's bytes would otherwise be a multiple of three
 * </pre>
 *
 * <p>The body is encrypted because targets, too, often hold the recipient's address. The final zero makes every token end
 * in a letter or digit: mail programs leave a last {@code -} or {@code _} out of a link that they find in plain text.
 */
public final class LinkTokens {

    public static final String CLICK_PATH = "/t/c/";
    public static final String OPEN_PATH = "/t/o/";
    public static final String UNSUBSCRIBE_PATH = "/t/u/";

    private static final int MAX_TOKEN_BYTES =
            LinkKey.BODY_OFFSET + LinkBody.MAX_FIXED_BYTES + Link.MAX_TARGET_CHARS + 1;

    /** No token is longer. */
    public static final int MAX_TOKEN_CHARS = (MAX_TOKEN_BYTES * 4 + 2) / 3;

    private static final byte OPEN = 0x10;
    private static final byte CLICK = 0x11;
    private static final byte UNSUBSCRIBE = 0x12;
    private static final byte LAST_KIND = 0x1F;
    private static final Base64.Encoder BASE64 = Base64.getUrlEncoder().withoutPadding();

    private final Keyring keyring;

    public LinkTokens(Keyring keyring) {
        this.keyring = keyring;
    }

    public String sign(Link link) {
        return link.target() == null ? sign(OPEN, link, "") : sign(CLICK, link, link.target());
    }

    public String sign(Subscription subscription) {
        return sign(UNSUBSCRIBE, subscription.link(), subscription.address());
    }

    /** The link, if exactly this text was signed for one under a secret of the ring. */
    public Optional<Link> verify(String token) {
        byte[] bytes = decode(token);
        boolean click = bytes.length > 0 && bytes[0] == CLICK;
        return keyring.open(click ? CLICK : OPEN, bytes).map(body -> LinkBody.read(body, click));
    }

    public Optional<Subscription> verifySubscription(String token) {
        return keyring.open(UNSUBSCRIBE, decode(token))
                .map(body -> new Subscription(LinkBody.read(body, false), LinkBody.readTail(body)));
    }

    /** Whether this installation signed it, with a kind that only a later release knows. */
    public boolean isNewer(String token) {
        byte[] bytes = decode(token);
        return bytes.length > 0
                && bytes[0] > UNSUBSCRIBE
                && bytes[0] <= LAST_KIND
                && keyring.open(bytes[0], bytes).isPresent();
    }

    private String sign(byte kind, Link link, String tail) {
        byte[] tailBytes = tail.getBytes(UTF_8);
        ByteBuffer token = keyring.begin(kind, LinkBody.MAX_FIXED_BYTES + tailBytes.length + 1);
        LinkBody.write(link, tailBytes, token);
        if (token.position() % 3 == 0) {
            token.put((byte) 0);
        }
        return BASE64.encodeToString(keyring.seal(token));
    }

    /** Empty unless the text is the one spelling of its bytes: the decoder alone overlooks padding and spare bits. */
    private static byte[] decode(String token) {
        if (token.length() > MAX_TOKEN_CHARS) {
            return new byte[0];
        }
        try {
            byte[] bytes = Base64.getUrlDecoder().decode(token);
            return BASE64.encodeToString(bytes).equals(token) ? bytes : new byte[0];
        } catch (IllegalArgumentException notBase64) {
            return new byte[0];
        }
    }
}

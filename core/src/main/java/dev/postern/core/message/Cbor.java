package dev.postern.core.message;

import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.util.ByteArrayBuilder;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.dataformat.cbor.CBORFactory;
import com.fasterxml.jackson.dataformat.cbor.databind.CBORMapper;
import dev.postern.core.runtime.Unavailable;
import java.io.IOException;
import java.io.UncheckedIOException;

/**
 * The stored form of content: a byte with its version, and then CBOR, which makes the names of its records' components a
 * format. Older nodes go on running during an upgrade, so whatever they must not misread needs a higher version.
 */
public final class Cbor {

    private static final int VERSION = 1;

    private static final CBORMapper MAPPER = CBORMapper.builder(CBORFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxStringLength(Integer.MAX_VALUE)
                            .build())
                    .build())
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .build();

    private Cbor() {}

    public static byte[] encode(Object value) {
        try (ByteArrayBuilder stored = new ByteArrayBuilder()) {
            stored.append(VERSION);
            MAPPER.writeValue(stored, value);
            return stored.toByteArray();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Whether a later release wrote it. */
    public static boolean isNewer(byte[] stored) {
        return stored.length > 0 && Byte.toUnsignedInt(stored[0]) > VERSION;
    }

    /** It throws {@link Unavailable} if a later release wrote it, since an upgraded node will read it. */
    public static <T> T decode(byte[] stored, Class<T> type) {
        if (isNewer(stored)) {
            throw new Unavailable("A newer Postern stored this content, and this node cannot read it");
        }
        try {
            return MAPPER.readValue(stored, 1, stored.length - 1, type);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

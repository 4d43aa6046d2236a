package dev.postern.dispatcher.provider.http;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.TokenBuffer;
import dev.postern.core.message.Address;
import dev.postern.core.message.Tailoring;
import io.vertx.core.buffer.Buffer;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Writes the fields of a JSON object straight into the buffer that is sent. A text, list or map that is empty is left
 * out, since providers refuse many an empty field and no absent one.
 */
public final class JsonWriter {

    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int BYTES_BESIDE_CONTENT = 1024;

    private interface Step {
        void run() throws IOException;
    }

    private final JsonGenerator json;

    private JsonWriter(JsonGenerator json) {
        this.json = json;
    }

    /** An object that holds no message. */
    public static Buffer write(Consumer<JsonWriter> fields) {
        return write(0, Tailoring.NONE.options(), fields);
    }

    /** An object that holds the envelope's message, with its {@code provider_options} merged over the fields. */
    public static Buffer write(Envelope envelope, Consumer<JsonWriter> fields) {
        return write(envelope.email().weight(), envelope.tailoring().options(), fields);
    }

    /**
     * An object with options merged over its fields: objects field by field, and anything else replaced.
     *
     * @param weight roughly how many bytes of content there are
     */
    public static Buffer write(long weight, ObjectNode options, Consumer<JsonWriter> fields) {
        Buffer body = Buffer.buffer((int) (weight * 4 / 3) + BYTES_BESIDE_CONTENT);
        try (JsonGenerator json = JSON.createGenerator(new BufferStream(body))) {
            if (options.isEmpty()) {
                new JsonWriter(json).braces(fields);
            } else {
                TokenBuffer tokens = new TokenBuffer(JSON, false);
                new JsonWriter(tokens).braces(fields);
                json.writeTree(Tailoring.merge(JSON.<ObjectNode>readTree(tokens.asParser()), options));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return body;
    }

    public JsonWriter text(String name, @Nullable String value) {
        return value == null || value.isEmpty()
                ? this
                : step(() -> {
                    json.writeFieldName(name);
                    // Jackson escapes an array twice as fast as a string.
                    json.writeString(value.toCharArray(), 0, value.length());
                });
    }

    public JsonWriter flag(String name, boolean value) {
        return step(() -> json.writeBooleanField(name, value));
    }

    public JsonWriter number(String name, long value) {
        return step(() -> json.writeNumberField(name, value));
    }

    public JsonWriter base64(String name, byte[] value) {
        return step(() -> json.writeBinaryField(name, value));
    }

    /** Written even if it is empty. */
    public JsonWriter tree(String name, JsonNode value) {
        return step(() -> {
            json.writeFieldName(name);
            json.writeTree(value);
        });
    }

    public JsonWriter object(String name, Consumer<JsonWriter> fields) {
        return step(() -> json.writeFieldName(name)).braces(fields);
    }

    public <T> JsonWriter objects(String name, Collection<T> items, BiConsumer<JsonWriter, T> fields) {
        return items.isEmpty()
                ? this
                : step(() -> {
                    json.writeArrayFieldStart(name);
                    items.forEach(item -> braces(same -> fields.accept(this, item)));
                    json.writeEndArray();
                });
    }

    public JsonWriter texts(String name, List<String> values) {
        return values.isEmpty()
                ? this
                : step(() -> {
                    json.writeFieldName(name);
                    json.writeArray(values.toArray(String[]::new), 0, values.size());
                });
    }

    public JsonWriter texts(String name, Map<String, String> values) {
        return values.isEmpty()
                ? this
                : step(() -> {
                    json.writeObjectFieldStart(name);
                    for (Map.Entry<String, String> entry : values.entrySet()) {
                        json.writeStringField(entry.getKey(), entry.getValue());
                    }
                    json.writeEndObject();
                });
    }

    /** The fields {@code email} and {@code name}, as most providers spell an address. */
    public JsonWriter address(Address address) {
        return text("email", address.email()).text("name", address.name());
    }

    private JsonWriter braces(Consumer<JsonWriter> fields) {
        return step(() -> {
            json.writeStartObject();
            fields.accept(this);
            json.writeEndObject();
        });
    }

    private JsonWriter step(Step step) {
        try {
            step.run();
            return this;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static final class BufferStream extends OutputStream {

        private final Buffer buffer;

        BufferStream(Buffer buffer) {
            this.buffer = buffer;
        }

        @Override
        public void write(int octet) {
            buffer.appendByte((byte) octet);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) {
            buffer.appendBytes(bytes, offset, length);
        }
    }
}

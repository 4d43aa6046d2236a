package dev.postern.gateway.request;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postern.core.http.ApiError;
import dev.postern.core.http.Field;
import dev.postern.core.http.JsonBody;
import dev.postern.core.message.Email;
import dev.postern.core.message.Lane;
import dev.postern.core.message.Text;
import dev.postern.core.message.UnsubscribeTag;
import dev.postern.core.queue.Carrier;
import dev.postern.core.queue.QueueLayout;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads the bodies of the send routes. It is safe to use from any thread. */
public final class SendReader {

    private static final Set<String> BATCH_MEMBERS = Set.of("messages", Idempotency.FIELD);
    private static final Set<String> SEND_MEMBERS = MessageMembers.with("to", "cc", "bcc", Idempotency.FIELD);

    private final EmailFields emails;
    private final Supplier<QueueLayout> layout;
    private final InstantSource time;

    public SendReader(Supplier<QueueLayout> layout, InstantSource time) {
        this.layout = layout;
        this.time = time;
        this.emails = new EmailFields(layout);
    }

    /**
     * Reads one send.
     *
     * @param keyHeaders the values of the request's {@code Idempotency-Key} headers
     * @throws ApiError if the body is no JSON object
     */
    public Reading read(byte[] body, List<String> keyHeaders) {
        return read(JsonBody.parse(body), keyHeaders);
    }

    /** Reads one send that is already parsed, or was put together from another format. */
    public Reading read(JsonNode body, List<String> keyHeaders) {
        return send(Field.root(body), send -> idempotency(key(send, keyHeaders), send));
    }

    /**
     * Reads a message that came by SMTP.
     *
     * @throws ApiError if its header or its lines are faulty
     */
    public Reading read(MimeSend send) {
        return MimeReader.read(send, layout.get().carriers());
    }

    /** Reads a send that was translated from another request, and so goes by that request's key. */
    public Reading readTranslated(Field send, @Nullable Idempotency key) {
        return send(send, translated -> key);
    }

    /**
     * The key that a request in another format carries, if any.
     *
     * @param original an object that holds whatever makes the request what it is
     * @throws ApiError if the key is faulty
     */
    public static @Nullable Idempotency idempotency(JsonNode original, List<String> keyHeaders) {
        Field request = Field.root(original);
        Optional<String> key = key(request, keyHeaders);
        request.check();
        return idempotency(key, request);
    }

    /**
     * Reads a batch. A faulty message is an item of the result, not a failure.
     *
     * @throws ApiError if the batch as a whole is faulty
     */
    public Batch readBatch(byte[] body, List<String> keyHeaders) {
        Field batch = Field.root(JsonBody.parse(body));
        batch.isObjectOf(BATCH_MEMBERS);
        Field messages = batch.get("messages").required();
        JsonNode entries = messages.node();
        if (messages.isPresent()
                && (!entries.isArray() || entries.isEmpty() || entries.size() > Limits.BATCH_MESSAGES)) {
            messages.refuse("must be a list of 1 to " + Limits.BATCH_MESSAGES + " messages");
        }
        Optional<String> key = key(batch, keyHeaders);
        batch.check();
        int issuesEach = Field.MAX_ISSUES / entries.size();
        return new Batch(
                entries.valueStream()
                        .map(entry -> item(Field.root(entry, issuesEach)))
                        .toList(),
                idempotency(key, batch));
    }

    private Reading item(Field entry) {
        return entry.node().isObject()
                ? send(entry, send -> idempotency(key(send, List.of()), send))
                : new Refused(ApiError.invalid("message", "must be an object"), null, null);
    }

    private Reading send(Field send, Function<Field, @Nullable Idempotency> keyOf) {
        send.isObjectOf(SEND_MEMBERS);
        Lane lane = EmailFields.lane(send, Lane.TRANSACTIONAL);
        Optional<Email> email =
                emails.read(send, lane).map(read -> lane == Lane.TRANSACTIONAL ? read : UnsubscribeTag.mark(read));
        Optional<TemplateUse> template = TemplateUse.read(send, lane);
        List<Carrier> carriers = layout.get().carriers();
        Handling handling = HandlingFields.read(send, carriers, time.instant());
        Idempotency key = keyOf.apply(send);
        try {
            send.check();
            return template.isPresent()
                    ? new TemplatedSend(email.orElseThrow(), template.get(), handling, carriers, key)
                    : Send.carried(email.orElseThrow(), lane, handling, carriers, key);
        } catch (ApiError error) {
            return new Refused(error, key, handling.sendAt());
        }
    }

    private static Optional<String> key(Field request, List<String> headers) {
        Field field = request.get(Idempotency.FIELD);
        Optional<String> inBody = field.string(Limits.BODY_BYTES, SendReader::checkKey);
        if (headers.isEmpty()) {
            return inBody;
        }
        Field header = request.get(Idempotency.HEADER);
        if (headers.size() > 1) {
            header.refuse("is given more than once");
        }
        Optional<String> inHeader = header.attempt(() -> checkKey(fromHeader(headers.get(0))));
        if (inBody.isPresent() && inHeader.isPresent() && !inBody.equals(inHeader)) {
            field.refuse("differs from the " + Idempotency.HEADER + " header");
        }
        return inHeader;
    }

    /** Header bytes arrive as Latin-1. Read as UTF-8 where they are that, they name the same key as they do in a body. */
    private static String fromHeader(String value) {
        String decoded = new String(value.getBytes(ISO_8859_1), UTF_8);
        return decoded.indexOf('\uFFFD') < 0 ? decoded : value;
    }

    static String checkKey(String key) {
        if (key.isBlank() || key.length() > Limits.IDEMPOTENCY_KEY_CHARS) {
            throw new IllegalArgumentException("must have 1 to " + Limits.IDEMPOTENCY_KEY_CHARS + " characters");
        }
        return Text.requireLine(key);
    }

    private static @Nullable Idempotency idempotency(Optional<String> key, Field request) {
        return key.map(value -> new Idempotency(value, Fingerprint.of(request.node())))
                .orElse(null);
    }
}

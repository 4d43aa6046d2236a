package dev.postern.dispatcher.provider;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.postern.core.message.Address;
import dev.postern.core.message.Attachment;
import dev.postern.core.message.Email;
import dev.postern.core.message.MessageId;
import dev.postern.core.message.Tailoring;
import dev.postern.core.message.Track;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;

/** A plain message, of which a test changes the part that it is about. */
public final class Draft {

    public static final MessageId ID = MessageId.create(Instant.parse("2026-03-01T09:05:07Z"), new Random(1));

    private MessageId id = ID;
    private Address from = Address.parse("shop@example.org");
    private List<Address> to = parse("kim@example.com");
    private List<Address> cc = List.of();
    private List<Address> bcc = List.of();
    private List<Address> replyTo = List.of();
    private String subject = "Hello";
    private String text = "Plain";
    private String html = "<p>Rich</p>";
    private List<String> tags = List.of();
    private Tailoring tailoring = Tailoring.NONE;
    private final List<Attachment> attachments = new ArrayList<>();
    private final Map<String, String> headers = new LinkedHashMap<>();
    private final Map<String, String> metadata = new LinkedHashMap<>();

    public Draft id(MessageId value) {
        id = value;
        return this;
    }

    public Draft from(Address address) {
        from = address;
        return this;
    }

    public Draft to(String... addresses) {
        to = parse(addresses);
        return this;
    }

    public Draft cc(String... addresses) {
        cc = parse(addresses);
        return this;
    }

    public Draft bcc(String... addresses) {
        bcc = parse(addresses);
        return this;
    }

    public Draft replyTo(String... addresses) {
        replyTo = parse(addresses);
        return this;
    }

    public Draft subject(String value) {
        subject = value;
        return this;
    }

    public Draft text(String value) {
        text = value;
        return this;
    }

    public Draft html(String value) {
        html = value;
        return this;
    }

    public Draft attach(String filename, String contentType, byte[] content) {
        attachments.add(new Attachment(filename, contentType, null, content));
        return this;
    }

    public Draft inline(String filename, String contentId, byte[] content) {
        attachments.add(new Attachment(filename, "image/png", contentId, content));
        return this;
    }

    public Draft header(String name, String value) {
        headers.put(name, value);
        return this;
    }

    public Draft tags(String... values) {
        tags = List.of(values);
        return this;
    }

    public Draft metadata(String name, String value) {
        metadata.put(name, value);
        return this;
    }

    public Draft template(String template, String dataJson) {
        tailoring = new Tailoring(template, object(dataJson), tailoring.options());
        return this;
    }

    public Draft options(String json) {
        tailoring = new Tailoring(tailoring.template(), tailoring.data(), object(json));
        return this;
    }

    public Email email() {
        return new Email(
                from,
                to,
                cc,
                bcc,
                replyTo,
                subject,
                html,
                text,
                attachments,
                headers,
                tags,
                metadata,
                Track.NOTHING,
                Map.of());
    }

    /** A first attempt at an email that holds nothing for this provider alone. */
    public static Submission firstAttempt(Email email) {
        return new Submission(ID, email, email.recipients(), Tailoring.NONE, false, null);
    }

    public Submission toAll() {
        return new Submission(id, email(), email().recipients(), tailoring, false, null);
    }

    public Submission toOnly(String... recipients) {
        return toAll().narrowedTo(parse(recipients));
    }

    /** The attempt that follows an unknown outcome. */
    public Submission repeated() {
        return new Submission(id, email(), email().recipients(), tailoring, true, null);
    }

    public static ObjectNode object(String json) {
        try {
            return (ObjectNode) new ObjectMapper().readTree(json);
        } catch (JsonProcessingException e) {
            throw new IllegalArgumentException(e);
        }
    }

    private static List<Address> parse(String... addresses) {
        return Stream.of(addresses).map(Address::parse).toList();
    }
}

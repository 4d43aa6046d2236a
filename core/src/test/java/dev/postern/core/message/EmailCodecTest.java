package dev.postern.core.message;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.dataformat.cbor.databind.CBORMapper;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class EmailCodecTest {

    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
    private static final Address KIM = new Address("kim@example.com", "Kim 🎉");
    private static final Email EMAIL = new Email(
            KIM,
            List.of(KIM),
            List.of(),
            List.of(),
            List.of(KIM),
            "Hi",
            "<p>é</p>",
            null,
            List.of(new Attachment("a.bin", "application/octet-stream", null, new byte[] {0, -1})),
            Map.of("X-A", "1"),
            List.of("tag"),
            Map.of("k", "v"),
            new Track(true, false),
            Map.of(
                    "p",
                    new Tailoring(
                            "t",
                            NODES.objectNode().put("n", 1),
                            NODES.objectNode().put("o", true))));

    @Test
    void anEmailComesBackWhole() {
        assertThat(EmailCodec.decode(EmailCodec.encode(EMAIL)))
                .usingRecursiveComparison()
                .isEqualTo(EMAIL);
    }

    @Test
    void theStoredNamesStayAsTheyAre() throws IOException {
        byte[] bytes = EmailCodec.encode(EMAIL);
        JsonNode stored = new CBORMapper().readTree(bytes, 1, bytes.length - 1);
        assertThat(bytes).startsWith(1);

        assertThat(stored.toString()).isEqualTo("""
                {"from":{"email":"kim@example.com","name":"Kim 🎉"},"to":[{"email":"kim@example.com","name":"Kim 🎉"}],\
                "cc":[],"bcc":[],"replyTo":[{"email":"kim@example.com","name":"Kim 🎉"}],"subject":"Hi","html":"<p>é</p>",\
                "text":null,"attachments":[{"filename":"a.bin","contentType":"application/octet-stream","contentId":null,\
                "content":"AP8="}],"headers":{"X-A":"1"},"tags":["tag"],"metadata":{"k":"v"},\
                "track":{"opens":true,"clicks":false},"tailoring":{"p":{"template":"t","data":{"n":1},"options":{"o":true}}}}""");
    }
}

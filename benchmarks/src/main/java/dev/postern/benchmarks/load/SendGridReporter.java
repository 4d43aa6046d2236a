package dev.postern.benchmarks.load;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.vertx.core.json.JsonObject;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.PublicKey;
import java.security.Signature;
import java.security.SignatureException;
import java.security.spec.ECGenParameterSpec;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.stream.Collectors;

/** A hundred events in a request, under one ECDSA signature. */
public final class SendGridReporter implements Reporter {

    private static final String HEADER = "X-Twilio-Email-Event-Webhook-";

    private final Signature ecdsa;
    private final PublicKey verificationKey;

    public SendGridReporter() {
        try {
            KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
            generator.initialize(new ECGenParameterSpec("secp256r1"));
            KeyPair keys = generator.generateKeyPair();
            verificationKey = keys.getPublic();
            ecdsa = Signature.getInstance("SHA256withECDSA");
            ecdsa.initSign(keys.getPrivate());
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("This JVM has no ECDSA on P-256", e);
        }
    }

    @Override
    public String type() {
        return "sendgrid";
    }

    @Override
    public String secret() {
        return Base64.getEncoder().encodeToString(verificationKey.getEncoded());
    }

    @Override
    public int reportsInARequest() {
        return 100;
    }

    @Override
    public byte[] request(List<Report> reports) {
        String body = reports.stream()
                .map(report -> event(report).encode())
                .collect(Collectors.joining(",\r\n", "[", "]\r\n"));
        long now = Instant.now().getEpochSecond();

        return post(HEADER + "Timestamp: " + now + "\r\n" + HEADER + "Signature: " + sign(now + body) + "\r\n", body);
    }

    private String sign(String text) {
        try {
            ecdsa.update(text.getBytes(US_ASCII));
            return Base64.getEncoder().encodeToString(ecdsa.sign());
        } catch (SignatureException e) {
            throw new IllegalStateException("Cannot sign", e);
        }
    }

    private static JsonObject event(Report report) {
        JsonObject event = new JsonObject()
                .put("email", report.recipient())
                .put("postern_id", report.message().toString())
                .put("sg_event_id", report.id().toString())
                .put("sg_message_id", report.message() + ".recvd-1.0")
                .put("smtp-id", "<" + report.message() + "@shop.example.com>")
                .put("timestamp", report.at().getEpochSecond());
        return switch (report.kind()) {
            case SENT -> event.put("event", "processed");
            case DELIVERED -> event.put("event", "delivered").put("response", "250 2.0.0 OK");
            case OPENED ->
                event.put("event", "open")
                        .put("ip", Report.READER_IP)
                        .put("useragent", Clicks.BROWSER)
                        .put("sg_machine_open", false);
        };
    }
}

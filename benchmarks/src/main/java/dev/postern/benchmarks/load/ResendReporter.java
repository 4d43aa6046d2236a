package dev.postern.benchmarks.load;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.postern.core.message.MessageId;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.security.GeneralSecurityException;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ThreadLocalRandom;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** One event in a request, with the HMAC of Standard Webhooks. */
public final class ResendReporter implements Reporter {

    private static final String ALGORITHM = "HmacSHA256";

    private final byte[] key = new byte[24];
    private final Mac hmac;

    public ResendReporter() {
        ThreadLocalRandom.current().nextBytes(key);
        try {
            hmac = Mac.getInstance(ALGORITHM);
            hmac.init(new SecretKeySpec(key, ALGORITHM));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("This JVM has no " + ALGORITHM, e);
        }
    }

    @Override
    public String type() {
        return "resend";
    }

    @Override
    public String secret() {
        return "whsec_" + Base64.getEncoder().encodeToString(key);
    }

    @Override
    public int reportsInARequest() {
        return 1;
    }

    @Override
    public byte[] request(List<Report> reports) {
        String id = "msg_" + reports.get(0).id();
        String body = event(reports.get(0)).encode();
        long now = Instant.now().getEpochSecond();
        String signature =
                Base64.getEncoder().encodeToString(hmac.doFinal((id + '.' + now + '.' + body).getBytes(US_ASCII)));
        return post(
                "svix-id: " + id + "\r\nsvix-timestamp: " + now + "\r\nsvix-signature: v1," + signature + "\r\n", body);
    }

    private static JsonObject event(Report report) {
        String at = report.at().toString();
        JsonObject data = new JsonObject()
                .put("created_at", new MessageId(report.message()).createdAt().toString())
                .put("email_id", report.message().toString())
                .put("from", Mail.SENDER)
                .put("to", JsonArray.of(report.recipient()))
                .put("subject", Mail.SUBJECT)
                .put("tags", JsonObject.of("postern_id", report.message().toString()));
        if (report.kind() == Report.Kind.OPENED) {
            data.put(
                    "open", JsonObject.of("ipAddress", Report.READER_IP, "timestamp", at, "userAgent", Clicks.BROWSER));
        }
        return JsonObject.of(
                "type", "email." + report.kind().name().toLowerCase(Locale.ROOT), "created_at", at, "data", data);
    }
}

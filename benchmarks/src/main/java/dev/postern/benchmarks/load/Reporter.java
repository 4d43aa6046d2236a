package dev.postern.benchmarks.load;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.List;

/** A provider's webhook: it writes reports as the provider does, and signs them with a key of its own. */
public interface Reporter {

    /** Postern's type for the provider, which also serves as its name. */
    String type();

    /** What Postern needs as {@code webhook_secret}. */
    String secret();

    int reportsInARequest();

    /** A whole request, signed now. */
    byte[] request(List<Report> reports);

    /** Frames a body of JSON. Each header ends its own line. */
    default byte[] post(String headers, String body) {
        return ("POST /hooks/" + type() + " HTTP/1.1\r\nHost: " + Loopback.HOST + "\r\n" + headers
                        + "Content-Type: application/json\r\nContent-Length: " + body.length() + "\r\n\r\n" + body)
                .getBytes(US_ASCII);
    }
}

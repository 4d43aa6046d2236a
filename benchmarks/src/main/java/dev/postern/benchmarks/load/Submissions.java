package dev.postern.benchmarks.load;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.UUID;

/** What {@link Sends} is, over SMTP: the same HTML to the same mix of recipients, in one round trip for each message. */
public final class Submissions implements Traffic {

    private static final String HEADER = """
            From: %s
            Subject: %s
            Date: Thu, 31 Jan 2030 09:00:00 +0000
            MIME-Version: 1.0
            Content-Type: text/html; charset=us-ascii

            """.formatted(Mail.SENDER, Mail.SUBJECT);

    private final SplittableRandom random = new SplittableRandom(1);
    private final List<UUID> sent = new ArrayList<>();
    private final int connections;
    private final String content;
    private long accepted;

    public Submissions(Mail mail, int connections) {
        this.connections = connections;
        this.content = (HEADER + mail.html()).replace("\n", "\r\n");
    }

    @Override
    public Protocol protocol() {
        return Protocol.SMTP;
    }

    @Override
    public int connections() {
        return connections;
    }

    @Override
    public byte[] request(long dueNanos) {
        UUID id = new UUID(random.nextLong(), random.nextLong());
        sent.add(id);
        String to = Mail.recipient(random);
        String own = SmtpDialogue.ID_FIELD + id + "\r\nMessage-ID: <" + id + "@shop.example.com>\r\nTo: " + to + "\r\n";
        String commands = "MAIL FROM:<orders@shop.example.com>\r\nRCPT TO:<" + to + ">\r\nBDAT "
                + (own.length() + content.length()) + " LAST\r\n";
        return (commands + own + content).getBytes(US_ASCII);
    }

    @Override
    public void reply(Frame reply) {
        if (!reply.head().lines().allMatch(line -> line.startsWith("250 "))) {
            throw new IllegalStateException("Expected 250, but the replies were:\n" + reply.head());
        }
        accepted++;
    }

    @Override
    public long answered() {
        return accepted;
    }

    /** The id of every message so far. Once a turn is over, all of them were accepted. */
    public List<UUID> sent() {
        return Collections.unmodifiableList(sent);
    }
}

package dev.postern.benchmarks.micro;

import dev.postern.core.link.Keyring;
import dev.postern.core.link.LinkTokens;
import dev.postern.core.message.Email;
import dev.postern.core.message.Lane;
import dev.postern.core.message.MessageId;
import dev.postern.core.message.Origin;
import dev.postern.core.message.Track;
import dev.postern.core.runtime.Secret;
import dev.postern.dispatcher.mime.MimeWriter;
import dev.postern.dispatcher.render.Renderer;
import java.net.URI;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** Writing the usual message, with its derived text part, for a relay without 8BITMIME. */
@SuppressWarnings("NullAway.Init") // JMH calls the set-up first.
public class MimeBenchmark extends Microbenchmark {

    @Param({"2", "100"})
    public int kilobytes;

    private final MessageId id = MessageId.create(Instant.now(), new SplittableRandom(1));
    private Email email;

    @Setup
    public void prepare() {
        Renderer renderer = new Renderer(
                new LinkTokens(new Keyring(new Secret("a secret for benchmarks only"), List.of())),
                URI.create("https://mail.example.com"),
                Map::of);
        Origin origin = new Origin(Origin.DEFAULT_ACCOUNT, Lane.TRANSACTIONAL, Origin.NO_CAMPAIGN);
        email = renderer.render(id, origin, "primary", UsualEmail.of(kilobytes, null, Track.NOTHING));
    }

    @Benchmark
    public byte[] write() {
        return MimeWriter.write(id, email);
    }
}

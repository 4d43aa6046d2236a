package dev.postern.benchmarks.micro;

import dev.postern.core.link.Keyring;
import dev.postern.core.link.LinkTokens;
import dev.postern.core.message.Email;
import dev.postern.core.message.Lane;
import dev.postern.core.message.MessageId;
import dev.postern.core.message.Origin;
import dev.postern.core.message.Track;
import dev.postern.core.runtime.Secret;
import dev.postern.dispatcher.render.Renderer;
import java.net.URI;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** Making the usual message ready to submit. */
@SuppressWarnings("NullAway.Init") // JMH calls the set-up first.
public class RenderBenchmark extends Microbenchmark {

    private static final Track EVERYTHING = new Track(true, true);

    @Param({"2", "100"})
    public int kilobytes;

    private final Renderer renderer = new Renderer(
            new LinkTokens(new Keyring(new Secret("a secret for benchmarks only"), List.of())),
            URI.create("https://mail.example.com"),
            Map::of);
    private final MessageId id = MessageId.create(Instant.now(), new SplittableRandom(1));
    private final Origin origin = new Origin(Origin.DEFAULT_ACCOUNT, Lane.TRANSACTIONAL, Origin.NO_CAMPAIGN);
    private Email trackedWithText;
    private Email untracked;
    private Email tracked;

    @Setup
    public void prepare() {
        trackedWithText = UsualEmail.of(kilobytes, "Your order is on its way.", EVERYTHING);
        untracked = UsualEmail.of(kilobytes, null, Track.NOTHING);
        tracked = UsualEmail.of(kilobytes, null, EVERYTHING);
    }

    @Benchmark
    public Email rewriteLinks() {
        return renderer.render(id, origin, "primary", trackedWithText);
    }

    @Benchmark
    public Email deriveText() {
        return renderer.render(id, origin, "primary", untracked);
    }

    @Benchmark
    public Email rewriteLinksAndDeriveText() {
        return renderer.render(id, origin, "primary", tracked);
    }
}

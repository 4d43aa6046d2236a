package dev.postern.benchmarks.micro;

import dev.postern.benchmarks.load.Mail;
import dev.postern.core.link.Keyring;
import dev.postern.core.link.Link;
import dev.postern.core.link.LinkTokens;
import dev.postern.core.message.Lane;
import dev.postern.core.message.MessageId;
import dev.postern.core.message.Origin;
import dev.postern.core.runtime.Secret;
import java.time.Instant;
import java.util.List;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;

/** Signing a click's token, as is done for every link, and checking it, as is done for every hit. */
public class TokenBenchmark extends Microbenchmark {

    private final LinkTokens tokens =
            new LinkTokens(new Keyring(new Secret("a secret for benchmarks only"), List.of()));
    private final Link link = new Link(
            MessageId.create(Instant.now(), new SplittableRandom(1)),
            new Origin(Origin.DEFAULT_ACCOUNT, Lane.TRANSACTIONAL, Origin.NO_CAMPAIGN),
            "primary",
            Mail.LINK);
    private final String token = tokens.sign(link);

    @Benchmark
    public String sign() {
        return tokens.sign(link);
    }

    @Benchmark
    public Link verify() {
        return tokens.verify(token).orElseThrow();
    }
}

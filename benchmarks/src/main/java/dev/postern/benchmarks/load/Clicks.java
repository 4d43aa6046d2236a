package dev.postern.benchmarks.load;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.Collection;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;

/** A browser's hits on links that are drawn at random. */
public final class Clicks implements Traffic {

    static final String BROWSER = "Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) AppleWebKit/605.1.15"
            + " (KHTML, like Gecko) Version/17.4 Safari/605.1.15";

    private final SplittableRandom random = new SplittableRandom(1);
    private final List<byte[]> requests;
    private final AtomicLong redirected = new AtomicLong();

    public Clicks(Collection<String> paths) {
        requests = paths.stream()
                .map(path -> "GET %s HTTP/1.1\r\nHost: %s\r\nUser-Agent: %s\r\n\r\n"
                        .formatted(path, Loopback.HOST, BROWSER)
                        .getBytes(US_ASCII))
                .toList();
    }

    @Override
    public int connections() {
        return 128;
    }

    @Override
    public byte[] request(long dueNanos) {
        return requests.get(random.nextInt(requests.size()));
    }

    @Override
    public void reply(Frame reply) {
        reply.requireStatus("302");
        redirected.incrementAndGet();
    }

    /** Any thread may ask. */
    @Override
    public long answered() {
        return redirected.get();
    }
}

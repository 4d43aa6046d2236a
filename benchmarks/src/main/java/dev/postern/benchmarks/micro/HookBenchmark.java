package dev.postern.benchmarks.micro;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.postern.benchmarks.load.Mail;
import dev.postern.benchmarks.load.Report;
import dev.postern.benchmarks.load.Reporter;
import dev.postern.benchmarks.load.ResendReporter;
import dev.postern.benchmarks.load.SendGridReporter;
import dev.postern.core.message.MessageId;
import dev.postern.core.runtime.Secret;
import dev.postern.tracking.hook.HookReader;
import dev.postern.tracking.hook.HookRequest;
import dev.postern.tracking.hook.Notice;
import dev.postern.tracking.hook.resend.ResendHook;
import dev.postern.tracking.hook.sendgrid.SendGridHook;
import io.vertx.core.MultiMap;
import java.time.Instant;
import java.util.List;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;

/** Verifying and reading one request to a provider's webhook. A signature that does not match is thrown. */
public class HookBenchmark extends Microbenchmark {

    private final Reporter resend = new ResendReporter();
    private final Reporter sendGrid = new SendGridReporter();
    private final HookReader resendHook = new ResendHook(new Secret(resend.secret()));
    private final HookReader sendGridHook = new SendGridHook(new Secret(sendGrid.secret()));
    private final HookRequest oneByHmac = signed(resend, 1);
    private final HookRequest oneByEcdsa = signed(sendGrid, 1);
    private final HookRequest hundredByEcdsa = signed(sendGrid, 100);

    @Benchmark
    public Notice hmacOneEvent() {
        return resendHook.read(oneByHmac).await();
    }

    @Benchmark
    public Notice ecdsaOneEvent() {
        return sendGridHook.read(oneByEcdsa).await();
    }

    @Benchmark
    public Notice ecdsaHundredEvents() {
        return sendGridHook.read(hundredByEcdsa).await();
    }

    private static HookRequest signed(Reporter reporter, int events) {
        Instant now = Instant.now();
        RandomGenerator random = new SplittableRandom(1);
        List<Report> reports = Stream.generate(() -> new Report(
                        UUID.randomUUID(),
                        Report.Kind.DELIVERED,
                        MessageId.create(now, random).uuid(),
                        Mail.recipient(random),
                        now))
                .limit(events)
                .toList();
        String[] headAndBody = new String(reporter.request(reports), US_ASCII).split("\r\n\r\n", 2);
        MultiMap headers = MultiMap.caseInsensitiveMultiMap();
        headAndBody[0]
                .lines()
                .skip(1)
                .map(line -> line.split(": ", 2))
                .forEach(header -> headers.add(header[0], header[1]));
        return new HookRequest(headers, headAndBody[1].getBytes(US_ASCII), now);
    }
}

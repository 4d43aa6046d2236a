package dev.postern.core.http;

import dev.postern.core.runtime.Offload;
import dev.postern.core.runtime.Unavailable;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Reads request bodies whole, whatever their content type, within a limit for each and a budget for all. Bytes count
 * against the budget as they arrive and until the request is answered, so a client cannot hold it by announcing what it
 * never sends. One instance may serve every event loop.
 */
public final class BodyReader {

    /** This much of each body is free, so that large uploads cannot lock out ordinary sends. */
    private static final int FREE_BYTES = 64 * 1024;

    private static final int SMALL_CHUNK_BYTES = 1024;
    private static final long DEADLINE_NANOS = TimeUnit.MINUTES.toNanos(5);

    private static final String PLAIN = "identity";
    private static final String GZIP = "gzip";
    private static final String CROWDED = "Too many large requests are under way";

    private final int maxBytes;
    private final AtomicLong budget;

    public BodyReader(int maxBytes, long budgetBytes) {
        this.maxBytes = maxBytes;
        this.budget = new AtomicLong(Math.max(budgetBytes, maxBytes));
    }

    public Future<byte[]> read(RoutingContext context) {
        return read(context, PLAIN);
    }

    /** Also takes a body in gzip, which is held to the limit and the budget in both its sizes. */
    public Future<byte[]> readInflating(RoutingContext context) {
        if (!context.request().headers().contains(HttpHeaders.CONTENT_ENCODING, GZIP, true)) {
            return read(context);
        }
        return read(context, GZIP).compose(packed -> inflate(context, packed));
    }

    private Future<byte[]> inflate(RoutingContext context, byte[] packed) {
        long size = Gzip.statedSize(packed);
        if (size > maxBytes) {
            throw ApiError.tooLarge(maxBytes);
        }
        if (size > FREE_BYTES && !new Upload(context).charge((int) size)) {
            throw new Unavailable(CROWDED);
        }
        return Offload.ifLarge(context.vertx(), size + packed.length, () -> Gzip.inflate(packed, (int) size));
    }

    private Future<byte[]> read(RoutingContext context, String encoding) {
        String length = context.request().getHeader(HttpHeaders.CONTENT_LENGTH);
        // Netty has already refused a length that is no number.
        if (length != null && Long.parseLong(length.strip()) > maxBytes) {
            return Future.failedFuture(ApiError.tooLarge(maxBytes));
        }
        return read(context, encoding, false);
    }

    /** Keeps as much of a body as the limit allows, and lets the rest go by. */
    public Future<byte[]> readStart(RoutingContext context) {
        return read(context, PLAIN, true);
    }

    private Future<byte[]> read(RoutingContext context, String expected, boolean cut) {
        HttpServerRequest request = context.request();
        String encoding = request.getHeader(HttpHeaders.CONTENT_ENCODING);
        if (encoding != null && !encoding.equalsIgnoreCase(expected)) {
            return Future.failedFuture(ApiError.invalid("Content-Encoding", "is not supported; send the plain body"));
        }
        if (request.headers().contains(HttpHeaders.EXPECT, HttpHeaders.CONTINUE, true)) {
            request.response().writeContinue();
        }
        Upload upload = new Upload(context);
        request.handler(cut ? upload::addWhatFits : upload::add)
                .endHandler(end -> upload.finish())
                .exceptionHandler(upload::fail);
        return upload.body.future();
    }

    private final class Upload {

        private final RoutingContext context;
        private final Promise<byte[]> body = Promise.promise();
        private final List<Buffer> chunks = new ArrayList<>(2);
        private final long startNanos = System.nanoTime();
        private @Nullable Buffer smallChunks;
        private int size;
        private long charged;

        Upload(RoutingContext context) {
            this.context = context;
        }

        void addWhatFits(Buffer chunk) {
            add(chunk.slice(0, Math.min(chunk.length(), maxBytes - size)));
        }

        void add(Buffer chunk) {
            if (body.future().isComplete()) {
                return;
            }
            size += chunk.length();
            if (size > maxBytes) {
                fail(ApiError.tooLarge(maxBytes));
            } else if (System.nanoTime() - startNanos > DEADLINE_NANOS) {
                fail(ApiError.invalid("body", "took more than five minutes to arrive"));
            } else if (size > FREE_BYTES && !charge(chunk.length())) {
                fail(new Unavailable(CROWDED));
            } else {
                keep(chunk);
            }
        }

        void finish() {
            if (body.future().isComplete()) {
                return;
            }
            byte[] bytes = new byte[size];
            int offset = 0;
            for (Buffer chunk : chunks) {
                chunk.getBytes(bytes, offset);
                offset += chunk.length();
            }
            chunks.clear();
            body.complete(bytes);
        }

        void fail(Throwable failure) {
            chunks.clear();
            body.tryFail(failure);
        }

        /** A body sent a byte at a time must not cost an object for each. Only a buffer of our own is sure to grow. */
        private void keep(Buffer chunk) {
            if (chunk.length() >= SMALL_CHUNK_BYTES) {
                chunks.add(chunk);
                smallChunks = null;
                return;
            }
            if (smallChunks == null) {
                smallChunks = Buffer.buffer(chunk.length());
                chunks.add(smallChunks);
            }
            smallChunks.appendBuffer(chunk);
        }

        private boolean charge(int bytes) {
            if (charged == 0) {
                context.addEndHandler(answered -> budget.addAndGet(charged));
            }
            charged += bytes;
            return budget.addAndGet(-bytes) >= 0;
        }
    }
}

package dev.postern.gateway.smtp;

import dev.postern.core.runtime.Unavailable;
import dev.postern.gateway.request.Limits;
import io.vertx.core.Future;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Gathers what follows DATA. Only CRLF.CRLF ends it. A bare CR or LF becomes a CRLF in the message and never starts a
 * line of the protocol, so neither this server nor the next can be made to see a second message inside the first. But a
 * client that ends lines with a bare LF doubles a dot after it, which is undone. Once a message cannot be kept, the rest
 * of it goes by unread.
 */
final class Data {

    private static final int FIRST_BYTES = 4 * 1024;

    /** This much of each message is free, so that large ones cannot lock out ordinary ones. */
    private static final int FREE_BYTES = 64 * 1024;

    private enum Place {
        LINE_START,
        AFTER_DOT,
        AFTER_DOT_CR,
        AFTER_CR,
        AFTER_BARE_LF,
        AFTER_BARE_LF_DOT,
        IN_LINE,
        END
    }

    private final AtomicLong budget;
    private final List<byte[]> fullSlabs = new ArrayList<>();
    private byte[] slab = new byte[FIRST_BYTES];
    private int filled;
    private long size;
    private long charged;
    private Place place = Place.LINE_START;
    private @Nullable RuntimeException failure;

    /** The budget is in bytes, and is shared with the other messages under way. */
    Data(AtomicLong budget) {
        this.budget = budget;
    }

    /** Takes bytes from this position on, up to the end of the message, and gives the position after them. */
    int take(byte[] input, int from) {
        int at = from;
        while (at < input.length && place != Place.END) {
            place = after(input[at++]);
        }
        return at;
    }

    boolean isComplete() {
        return place == Place.END;
    }

    /** Whether it is so far over the limit that its end is not worth waiting for. */
    boolean isHopeless() {
        return size > 2L * Limits.BODY_BYTES;
    }

    Future<byte[]> content() {
        if (failure != null) {
            return Future.failedFuture(failure);
        }
        ByteBuffer whole = ByteBuffer.allocate((int) size);
        fullSlabs.forEach(whole::put);
        fullSlabs.clear();
        return Future.succeededFuture(whole.put(slab, 0, filled).array());
    }

    /** Call it when the message is answered or abandoned. */
    void release() {
        fullSlabs.clear();
        budget.addAndGet(charged);
        charged = 0;
    }

    private Place after(byte octet) {
        return switch (place) {
            case LINE_START -> octet == '.' ? Place.AFTER_DOT : inLine(octet);
            case AFTER_DOT -> octet == '\r' ? Place.AFTER_DOT_CR : inLine(octet);
            case AFTER_DOT_CR -> octet == '\n' ? Place.END : afterBareCr(octet);
            case AFTER_CR -> octet == '\n' ? breakLine(Place.LINE_START) : afterBareCr(octet);
            case AFTER_BARE_LF -> octet == '.' ? keepDot() : inLine(octet);
            case AFTER_BARE_LF_DOT -> octet == '.' ? Place.IN_LINE : inLine(octet);
            case IN_LINE, END -> inLine(octet);
        };
    }

    private Place afterBareCr(byte octet) {
        breakLine(Place.IN_LINE);
        return inLine(octet);
    }

    private Place keepDot() {
        keep((byte) '.');
        return Place.AFTER_BARE_LF_DOT;
    }

    private Place inLine(byte octet) {
        if (octet == '\r') {
            return Place.AFTER_CR;
        } else if (octet == '\n') {
            return breakLine(Place.AFTER_BARE_LF);
        } else if (octet == 0) {
            fail(new Refusal(554, "5.6.0 The message has a NUL; encode binary content"));
        }
        keep(octet);
        return Place.IN_LINE;
    }

    private Place breakLine(Place next) {
        keep((byte) '\r');
        keep((byte) '\n');
        return next;
    }

    private void keep(byte octet) {
        if (++size == Limits.BODY_BYTES + 1L) {
            // Whatever else was wrong, trying again will not help.
            failure = null;
            fail(new Refusal(Reply.TOO_LARGE));
        }
        if (failure == null && filled == slab.length) {
            grow();
        }
        if (failure == null) {
            slab[filled++] = octet;
        }
    }

    private void grow() {
        if (slab.length < FREE_BYTES) {
            slab = Arrays.copyOf(slab, slab.length * 4);
            return;
        }
        charged += FREE_BYTES;
        if (budget.addAndGet(-FREE_BYTES) < 0) {
            fail(new Unavailable("Too many large messages are under way"));
        } else {
            fullSlabs.add(slab);
            slab = new byte[FREE_BYTES];
            filled = 0;
        }
    }

    private void fail(RuntimeException reason) {
        if (failure == null) {
            failure = reason;
            release();
        }
    }
}

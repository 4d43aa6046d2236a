package dev.postern.gateway.intake;

import dev.postern.core.http.Replies;
import dev.postern.gateway.request.Idempotency;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerResponse;
import java.util.List;

/** The body of the reply to a request that may have a key, and whether an earlier request earned it. */
@SuppressWarnings("ArrayRecordComponent")
public record Answer(byte[] json, boolean replayed) {

    private static final CharSequence REPLAYED = HttpHeaders.createOptimized(Idempotency.REPLAYED_HEADER);

    /** Puts receipts into an API's own words, which are kept with the batch's key for a retry. */
    public interface Wording {
        byte[] of(List<Receipt> receipts);
    }

    /** It is a replay if all its valid items are. */
    static Answer of(List<Receipt> receipts, Wording wording) {
        List<Receipt> valid = receipts.stream()
                .filter(receipt -> !(receipt instanceof Receipt.Invalid))
                .toList();
        boolean replayed = !valid.isEmpty()
                && valid.stream().allMatch(receipt -> receipt instanceof Receipt.Stored stored && stored.replayed());
        return new Answer(wording.of(receipts), replayed);
    }

    public void send(HttpServerResponse response, int status) {
        if (replayed) {
            response.putHeader(REPLAYED, "true");
        }
        Replies.send(response, status, json);
    }
}

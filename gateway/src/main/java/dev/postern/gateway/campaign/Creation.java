package dev.postern.gateway.campaign;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.postern.core.access.Caller;
import dev.postern.core.http.ApiError;
import dev.postern.core.http.JsonBody;
import dev.postern.core.runtime.Offload;
import dev.postern.core.store.Database;
import dev.postern.core.store.Sql;
import dev.postern.gateway.intake.Answer;
import dev.postern.gateway.intake.IdempotencyKeys;
import dev.postern.gateway.request.Idempotency;
import dev.postern.gateway.request.SendReader;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.sqlclient.Tuple;
import java.time.Clock;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes a draft, once for each idempotency key. */
record Creation(Vertx vertx, Clock clock, Database database, Drafts drafts) {

    private record Request(ObjectNode fields, @Nullable Idempotency key) {}

    Future<Answer> create(Caller caller, byte[] body, List<String> keyHeaders) {
        return Offload.ifLarge(vertx, body.length, () -> read(body, keyHeaders)).compose(request -> {
            Future<Tuple> checked = drafts.columns(caller.account(), request.fields());
            Idempotency key = request.key();
            return key == null
                    ? checked.compose(columns -> store(database, caller, columns))
                    : checked.compose(
                            columns -> storeOnce(caller, key, columns), failure -> reconsider(caller, key, failure));
        });
    }

    /** The fields are fingerprinted under a name of their own, so that no send or batch is the same request. */
    private static Request read(byte[] body, List<String> keyHeaders) {
        ObjectNode fields = (ObjectNode) JsonBody.parse(body);
        ObjectNode named = fields.objectNode();
        named.set(Idempotency.FIELD, fields.remove(Idempotency.FIELD));
        named.set("campaign", fields);
        return new Request(fields, SendReader.idempotency(named, keyHeaders));
    }

    private Future<Answer> storeOnce(Caller caller, Idempotency key, Tuple columns) {
        return database.transaction(transaction -> IdempotencyKeys.once(
                transaction, caller.account(), key, clock.instant(), sql -> store(sql, caller, columns)));
    }

    private Future<Answer> store(Sql sql, Caller caller, Tuple columns) {
        return Drafts.insert(sql, caller, columns)
                .compose(new CampaignFinder(vertx, sql)::detail)
                .map(json -> new Answer(json, false));
    }

    /** A request that made a draft before gets its first answer, although its template may have gone since. */
    private Future<Answer> reconsider(Caller caller, Idempotency key, Throwable failure) {
        return failure instanceof ApiError refusal
                ? IdempotencyKeys.firstAnswer(database, caller.account(), key)
                        .map(first -> first.orElseThrow(() -> refusal))
                : Future.failedFuture(failure);
    }
}

package dev.postern.tracking.kafka;

import dev.postern.core.store.Database;
import dev.postern.tracking.unsubscribe.Choice;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import java.time.ZoneOffset;

/**
 * Applies each unsubscribe and undo once. A partition gives them in order, but may give them again, and an undo that is
 * repeated would lift the unsubscribe that followed it.
 */
final class AppliedChoices {

    // Each choice clears away more than it adds. An undo is void if a later unsubscribe has overtaken it.
    private static final String CLAIM = """
            WITH cleared AS (
                DELETE FROM applied_choices WHERE id = ANY (ARRAY(
                    SELECT id FROM applied_choices WHERE chosen_at < least(now(), $3) - interval '30 days'
                    ORDER BY chosen_at LIMIT 10 FOR UPDATE SKIP LOCKED))
            )
            INSERT INTO applied_choices (id, message_id, chosen_at, overtook)
            SELECT $1::uuid, $2::uuid, $3::timestamptz, $5::boolean
            WHERE NOT ($4::boolean AND EXISTS (
                SELECT FROM applied_choices WHERE message_id = $2 AND overtook AND chosen_at > $3))
            ON CONFLICT DO NOTHING
            """;

    private final Database database;

    AppliedChoices(Database database) {
        this.database = database;
    }

    Future<Void> applyInTurn(Choice choice) {
        return apply(choice, false);
    }

    /** For a choice that Kafka did not confirm. It may hold earlier ones still, and this one too. */
    Future<Void> applyOutOfTurn(Choice choice) {
        return apply(choice, !choice.undo());
    }

    private Future<Void> apply(Choice choice, boolean overtakes) {
        Tuple parameters = Tuple.of(
                choice.id(), choice.message().uuid(), choice.at().atOffset(ZoneOffset.UTC), choice.undo(), overtakes);
        return database.transaction(transaction -> transaction
                .run(CLAIM, parameters)
                .compose(claimed -> claimed.rowCount() == 0 ? Future.succeededFuture() : choice.applyIn(transaction)));
    }
}

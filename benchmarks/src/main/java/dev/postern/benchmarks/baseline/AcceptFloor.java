package dev.postern.benchmarks.baseline;

import io.vertx.core.Context;
import io.vertx.core.Deployable;
import io.vertx.core.Future;
import io.vertx.pgclient.PgConnection;
import io.vertx.sqlclient.SqlClient;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;

/** Parses a send, group-commits its key, body and queue row, and hands it to {@code stored}. */
record AcceptFloor(int port, Tables tables, Consumer<Message> stored) implements Deployable {

    @Override
    public Future<?> deploy(Context context) {
        Future<PgConnection> first = tables.create(context.owner());
        return first.compose(created -> tables.connect(context.owner())).compose(second -> {
            Deque<SqlClient> idle = new ArrayDeque<>(List.of(first.result(), second));
            Batcher<Message> commits = new Batcher<>(context, batch -> {
                SqlClient sql = idle.pop();
                return commit(sql, batch).andThen(done -> idle.push(sql));
            });
            return Listener.start(context.owner(), port, request -> Message.read(request, commits::add));
        });
    }

    private Future<?> commit(SqlClient sql, List<Message> batch) {
        return Tables.insert(sql, batch)
                .onFailure(failure -> batch.forEach(message -> message.refuse(failure)))
                .onSuccess(done -> {
                    batch.forEach(Message::accept);
                    batch.forEach(stored);
                });
    }
}

package dev.postern.ops.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postern.core.message.MessageId;
import dev.postern.core.store.Database;
import dev.postern.dispatcher.queue.Claim;
import dev.postern.dispatcher.queue.Progress;
import dev.postern.dispatcher.queue.QueueKey;
import dev.postern.dispatcher.queue.QueueReader;
import dev.postern.dispatcher.queue.QueueWriter;
import dev.postern.dispatcher.queue.Settlement;
import dev.postern.dispatcher.queue.Survey;
import dev.postern.dispatcher.queue.Ticket;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Claims and settles rows by hand, beside a node that does not dispatch. */
class QueueWriterTest {

    private static final int NODE = 1;

    private final Site site = new Site();
    private final Api api = site.start("roles: [gateway]");
    private final Vertx vertx = Vertx.vertx();
    private final Database database = site.postgres(vertx).hotPool("test", 1);
    private final QueueWriter writer = new QueueWriter(database, database);
    private final QueueReader reader = new QueueReader(database);

    @AfterEach
    void stop() {
        vertx.close().await();
        site.close();
    }

    @Test
    void eachRowIsClaimedByItsOwnVersionAndForItsOwnProviderInWhateverOrderTheyAreGiven() {
        api.sendMany(4, "gmail.com");
        List<Ticket> tickets = waiting();
        Ticket moved = tickets.get(1);
        writer.settle(List.of(Settlement.move(moved, "elsewhere"))).await();
        List<Ticket> claims = new ArrayList<>(tickets.stream()
                .map(ticket -> ticket.claimedFor("for " + ticket.id()))
                .toList());
        Collections.reverse(claims);

        Map<MessageId, Claim> claimed = writer.claim(NODE, claims).await();

        assertThat(claimed).hasSize(3).doesNotContainKey(moved.id());
        assertThat(site.count("queue WHERE node_id = 1 AND version = 1 AND provider = 'for ' || message_id"))
                .isEqualTo(3);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void ofTwoOutcomesForOneMessageOnlyThatOfThePresentClaimApplies(boolean staleFirst) {
        api.send("kim@gmail.com");
        Ticket lost = waiting().get(0).claimedFor("first");
        writer.claim(NODE, List.of(lost)).await();
        writer.settle(List.of(Settlement.postpone(lost, Duration.ZERO))).await();
        Ticket held = waiting().get(0).claimedFor("second");
        writer.claim(NODE, List.of(held)).await();

        List<Settlement> applied = writer.settle(
                        staleFirst ? List.of(finish(lost), finish(held)) : List.of(finish(held), finish(lost)))
                .await();

        assertThat(applied).extracting(Settlement::ticket).containsExactly(held);
        assertThat(site.count("queue")).isZero();
    }

    private List<Ticket> waiting() {
        return reader.survey(new Survey.Request(QueueKey.START, 10, Map.of(), Set.of()))
                .await()
                .fronts()
                .get(0)
                .tickets();
    }

    private static Settlement finish(Ticket ticket) {
        Progress progress = ticket.progress();
        return new Settlement(
                ticket, progress.without(progress.recipients()), ticket.queue().shard(), Duration.ZERO, List.of());
    }
}

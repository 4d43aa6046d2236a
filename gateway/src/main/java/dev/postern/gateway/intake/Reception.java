package dev.postern.gateway.intake;

import dev.postern.core.Node;
import dev.postern.core.access.Caller;
import dev.postern.core.http.ApiError;
import dev.postern.core.queue.QueueLayout;
import dev.postern.core.runtime.Offload;
import dev.postern.core.runtime.Unavailable;
import dev.postern.gateway.account.Senders;
import dev.postern.gateway.request.Batch;
import dev.postern.gateway.request.Idempotency;
import dev.postern.gateway.request.Reading;
import dev.postern.gateway.request.Send;
import dev.postern.gateway.request.SendReader;
import dev.postern.gateway.request.TemplatedSend;
import dev.postern.gateway.template.ActiveTemplates;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The one accept path, whichever API or protocol a send came by, for one event loop. Every future that it gives
 * succeeds after a flushed commit, and fails with an {@link ApiError} if the request is refused.
 */
public final class Reception {

    private final Vertx vertx;
    private final Clock clock;
    private final RenderBudget budget;
    private final SendReader reader;
    private final Templating templating;
    private final Senders senders;
    private final Intake intake;
    private final Congestion congestion = new Congestion(System::nanoTime);

    public Reception(Node node, Supplier<QueueLayout> layout, ActiveTemplates templates, RenderBudget budget) {
        this.vertx = node.vertx();
        this.clock = node.clock();
        this.budget = budget;
        this.reader = new SendReader(layout, node.clock());
        this.templating = new Templating(node, templates);
        this.senders = new Senders(node.authenticator().directory());
        this.intake = new Intake(node, () -> layout.get().shards());
    }

    /** Makes the readings that this takes. */
    public SendReader reader() {
        return reader;
    }

    /** To be called before a request is read. It throws {@link Unavailable} under overload. */
    public void requireRoom() {
        congestion.requireRoom();
    }

    boolean isOverloaded() {
        return congestion.isOverloaded();
    }

    public Future<Receipt.Stored> accept(Caller caller, Reading reading) {
        return Offload.ifLarge(vertx, Entry.weight(reading), () -> entry(caller, reading))
                .compose(entry -> store(caller, entry))
                .map(Receipt::orThrow);
    }

    /** Takes messages of which each stands or falls alone. */
    public Future<Answer> accept(Caller caller, Batch batch, Answer.Wording wording) {
        RenderBudget.Share share = budget.share();
        return prepare(caller, batch, share)
                .compose(prepared -> congestion.during(intake.accept(prepared, wording)))
                .andThen(answered -> share.release());
    }

    /** Takes all of the messages or none. */
    public Future<Answer> accept(Caller caller, Bundle bundle, @Nullable Idempotency key, Answer.Wording wording) {
        return congestion.during(intake.accept(caller.account(), portions(caller, bundle), key, wording));
    }

    /** Refuses what {@code accept} would refuse, and stores nothing. */
    public Future<?> rehearse(Caller caller, Bundle bundle) {
        return portions(caller, bundle)
                .storeWith(messages -> Future.succeededFuture(messages.stream()
                        .map(message -> message.storedAs(message.id()))
                        .toList()));
    }

    private Portions portions(Caller caller, Bundle bundle) {
        return new Portions(
                vertx, bundle, budget, (readings, share) -> prepare(caller, new Batch(readings, null), share));
    }

    private Future<NewBatch> prepare(Caller caller, Batch batch, RenderBudget.Share share) {
        List<Reading> items = batch.items();
        return Offload.ifLarge(
                        vertx,
                        items.stream().mapToLong(Entry::weight).sum(),
                        () -> items.stream().map(item -> entry(caller, item)).toList())
                .compose(entries ->
                        templating.render(new NewBatch(caller.account(), batch.idempotency(), entries), share))
                .map(rendered -> rendered.within(caller.trace()));
    }

    /** Every message passes through here once. */
    private Entry entry(Caller caller, Reading reading) {
        int account = caller.account();
        Optional<Reading> refused = Optional.empty();
        if (reading instanceof Send send) {
            refused = senders.refusal(account, send.email()).map(send::refuse);
        } else if (reading instanceof TemplatedSend send) {
            refused = senders.refusal(account, send.envelope()).map(send::refuse);
        }
        return Entry.of(refused.orElse(reading), account, clock);
    }

    private Future<Receipt> store(Caller caller, Entry entry) {
        if (entry instanceof NewMessage message) {
            return congestion.during(intake.accept(message.within(caller.trace())));
        } else if (entry instanceof Entry.Unrendered unrendered) {
            return templating.render(caller.account(), unrendered.send()).compose(rendered -> store(caller, rendered));
        }
        return intake.refuse(caller.account(), ((Entry.Unwanted) entry).send());
    }
}

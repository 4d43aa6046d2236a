package dev.postern.dispatcher.provider.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postern.core.message.Feature;
import dev.postern.core.runtime.Secret;
import dev.postern.dispatcher.provider.Adapter;
import dev.postern.dispatcher.provider.Draft;
import dev.postern.dispatcher.provider.Outcome;
import dev.postern.dispatcher.provider.Provider;
import dev.postern.dispatcher.provider.http.Simulator.Answer;
import dev.postern.dispatcher.provider.http.Simulator.Gap;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.RegisterExtension;

/** An adapter that is open on its simulator, and the questions that its tests ask of the two. */
public abstract class AdapterFixture<S extends Simulator> {

    @RegisterExtension
    protected final Loopback loopback;

    protected final S simulator;
    protected Adapter adapter;
    protected Provider provider;

    AdapterFixture(S simulator) {
        this.simulator = simulator;
        this.loopback = new Loopback(simulator::adapter);
    }

    /** For an adapter that needs more than the loopback's environment has. */
    protected Provider open(Adapter settings) {
        return loopback.open(settings::open);
    }

    @BeforeEach
    final void start() {
        adapter = simulator.adapter(simulator.start(loopback.vertx), new Secret(Simulator.KEY));
        provider = open(adapter);
    }

    /** The one mail that arrives of a draft which meets no obstacle and is accepted. */
    protected final Arrived arrival(Draft draft) {
        assertThat(obstacle(draft)).isEmpty();
        int before = simulator.arrived().size();
        assertThat(loopback.submit(provider, draft.toAll())).hasOnlyElementsOfType(Outcome.Accepted.class);
        assertThat(simulator.arrived()).hasSize(before + 1);
        return simulator.arrived().get(before);
    }

    protected final Optional<String> obstacle(Draft draft) {
        return adapter.obstacle(draft.email(), draft.toAll().tailoring());
    }

    /** The outcome of a plain message that gets this answer. */
    protected final Outcome outcomeOf(int status, String body) {
        simulator.answerNext(Answer.of(status, body));
        return loopback.outcome(provider, new Draft());
    }

    /** Everyone who has had a mail, in order. */
    protected final List<String> recipients() {
        return simulator.arrived().stream()
                .flatMap(mail -> mail.people().recipients().stream())
                .toList();
    }

    final void ifDeclared(Feature feature, Draft draft, Consumer<Arrived> requirement) {
        if (adapter.capabilities().features().contains(feature)) {
            requirement.accept(arrival(draft));
        } else {
            assertThat(obstacle(draft)).contains(feature.description());
        }
    }

    final boolean has(Gap gap) {
        return simulator.gaps().contains(gap);
    }
}

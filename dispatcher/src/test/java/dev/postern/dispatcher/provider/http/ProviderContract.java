package dev.postern.dispatcher.provider.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postern.core.message.Address;
import dev.postern.core.message.Feature;
import dev.postern.core.runtime.Secret;
import dev.postern.dispatcher.provider.Draft;
import dev.postern.dispatcher.provider.Outcome;
import dev.postern.dispatcher.provider.Outcome.Refused;
import dev.postern.dispatcher.provider.Outcome.Refused.Reason;
import dev.postern.dispatcher.provider.Provider;
import dev.postern.dispatcher.provider.Provider.Checkup;
import dev.postern.dispatcher.provider.Submission;
import dev.postern.dispatcher.provider.http.Simulator.Answer;
import dev.postern.dispatcher.provider.http.Simulator.Gap;
import io.vertx.core.json.JsonObject;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Who gets the mail through every HTTP API, what options may reach, and how failures are sorted. Each adapter's test
 * inherits it, and adds what is particular.
 */
public abstract class ProviderContract<S extends Simulator> extends ContentContract<S> {

    protected ProviderContract(S simulator) {
        super(simulator);
    }

    /** The provider's own spellings of recipients, credentials, our id and copies, each as an object of options. */
    protected abstract List<String> hostileOptions();

    /** An object of options that is allowed, with the text {@code marker} in it. Empty if the adapter takes none. */
    protected abstract String harmlessOptions();

    @Test
    void onlyThoseWhoStillWaitGetItAndEachOnce() {
        assertThat(recipientsOf(crowd().toOnly("a@x.io", "c@x.io", "f@x.io")))
                .containsExactly("a@x.io", "c@x.io", "f@x.io");
    }

    @Test
    void itStillLeavesWhenNoToIsLeft() {
        assertThat(recipientsOf(crowd().toOnly("d@x.io", "e@x.io"))).containsExactly("d@x.io", "e@x.io");
    }

    @Test
    void withOnlyBccLeftNoneSeesAnother() {
        assertThat(recipientsOf(crowd().toOnly("e@x.io", "f@x.io"))).containsExactly("e@x.io", "f@x.io");
        assertThat(simulator.arrived())
                .allSatisfy(mail -> assertThat(Stream.concat(mail.people().to().stream(), mail.people().cc().stream())
                                .map(Address::key)
                                .filter(Set.of("e@x.io", "f@x.io")::contains))
                        .allMatch(shown -> mail.people().recipients().equals(List.of(shown))));
    }

    @Test
    void aHostedTemplateGetsItsDataOrIsAnObstacle() {
        String data = "{\"name\": \"Kim\", \"total\": 7}";
        Draft draft = new Draft().subject("").html(null).text(null).template(simulator.template(), data);

        ifDeclared(Feature.PROVIDER_TEMPLATE, draft, mail -> {
            assertThat(mail.template()).isEqualTo(new Arrived.Template(simulator.template(), new JsonObject(data)));
            assertThat(mail.marks().id()).isEqualTo(Draft.ID.toString());
        });
    }

    @Test
    void optionsReachTheRequestOrAreAnObstacle() {
        Draft draft = new Draft().options(harmlessOptions().isEmpty() ? "{\"any\": 1}" : harmlessOptions());

        ifDeclared(Feature.PROVIDER_OPTIONS, draft, mail -> {
            assertThat(simulator.calls().get(0).body().toString()).contains("marker");
            assertThat(mail.marks().id()).isEqualTo(Draft.ID.toString());
        });
    }

    @Test
    void noOptionReachesCredentialsRecipientsOrOurId() {
        Stream<String> anywhere = Stream.of(
                        "to", "To", "TO", "cc", "bcc", "Bcc", "key", "headers", "Headers", "postern_id")
                .map(name -> "{\"" + name + "\": \"x@example.com\"}");

        assertThat(Stream.concat(anywhere, hostileOptions().stream())).allSatisfy(options -> {
            assertThat(adapter.forbiddenOptions(Draft.object(options)))
                    .as(options)
                    .isNotEmpty();
            assertThat(obstacle(new Draft().options(options))).isPresent();
        });
    }

    @Test
    void aMalformedAddressIsRefusedForGood() {
        assertThat(loopback.outcome(provider, new Draft().to("malformed@example.com")))
                .isInstanceOf(Refused.class);
        assertThat(simulator.arrived()).isEmpty();
    }

    @Test
    void aMalformedAddressHoldsNobodyBackWhereTheProviderNamesIt() {
        List<Outcome> outcomes = loopback.submit(
                provider, new Draft().to("a@x.io").cc("malformed@x.io").toAll());

        Reason reason = has(Gap.BLAME) ? Reason.MESSAGE : Reason.RECIPIENT;
        assertThat(outcomes.get(1))
                .isInstanceOfSatisfying(
                        Refused.class, refused -> assertThat(refused.reason()).isEqualTo(reason));
        assertThat(outcomes.get(0)).isInstanceOf(has(Gap.BLAME) ? Refused.class : Outcome.Accepted.class);
        assertThat(recipients()).isEqualTo(has(Gap.BLAME) ? List.of() : List.of("a@x.io"));
    }

    @Test
    void aWrongKeyIsAFaultAndFailsTheCheck() {
        Provider stranger = open(simulator.adapter(simulator.url(), new Secret("a-wrong-key")));

        assertThat(loopback.outcome(stranger, new Draft())).isInstanceOf(Outcome.Fault.class);
        assertThat(loopback.onLoop(stranger::check).passed()).isFalse();
        assertThat(simulator.arrived()).isEmpty();
    }

    @Test
    void theCheckSendsNoMailAndFailsWhileTheProviderIsDown() {
        Checkup checkup = loopback.onLoop(provider::check);
        simulator.down(true);

        assertThat(checkup.passed()).as(checkup.finding()).isTrue();
        assertThat(loopback.onLoop(provider::check).passed()).isFalse();
        assertThat(simulator.arrived()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "307, Fault",
        "401, Fault",
        "413, Unsupported",
        "429, Throttled",
        "500, Fault",
        "502, Unknown",
        "503, Fault",
        "504, Unknown"
    })
    void aProxysPageIsSortedByItsStatusAndShowsNoKey(int status, String kind) {
        simulator.answerNext(Answer.of(status, "<html>\r\nYou sent " + Simulator.KEY));

        Outcome outcome = loopback.outcome(provider, new Draft());

        assertThat(outcome.getClass().getSimpleName()).isEqualTo(kind);
        assertThat(outcome.reply()).startsWith("HTTP " + status).doesNotContain(Simulator.KEY, "\n");
        assertThat(simulator.calls()).hasSize(1);
    }

    @Test
    void aLostAnswerIsUnknownAndIsNotRetried() {
        simulator.loseNextAnswer();

        assertThat(loopback.outcome(provider, new Draft())).isInstanceOf(Outcome.Unknown.class);
        assertThat(simulator.arrived()).hasSize(1);
    }

    private List<String> recipientsOf(Submission submission) {
        assertThat(loopback.submit(provider, submission)).hasOnlyElementsOfType(Outcome.Accepted.class);
        return recipients();
    }

    private static Draft crowd() {
        return new Draft()
                .to("a@x.io", "b@x.io", "a@x.io")
                .cc("A@x.io", "c@x.io", "d@x.io")
                .bcc("c@x.io", "e@x.io", "f@x.io");
    }
}

package dev.postern.dispatcher.provider.resend;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postern.core.message.Address;
import dev.postern.dispatcher.provider.Adapter;
import dev.postern.dispatcher.provider.Draft;
import dev.postern.dispatcher.provider.Outcome;
import dev.postern.dispatcher.provider.Outcome.Refused;
import dev.postern.dispatcher.provider.Provider;
import dev.postern.dispatcher.provider.Submission;
import dev.postern.dispatcher.provider.http.BatchContract;
import dev.postern.dispatcher.provider.http.PublishedSchema;
import dev.postern.dispatcher.provider.http.Simulator.Answer;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ResendTest extends BatchContract<ResendSimulator> {

    private final MemoryJournal journal = new MemoryJournal();

    ResendTest() {
        super(new ResendSimulator(), 100);
    }

    @Override
    protected Provider open(Adapter settings) {
        return loopback.open(environment -> ((ResendSettings) settings).open(environment, journal));
    }

    @Override
    protected List<String> hostileOptions() {
        return List.of(
                "{\"tags\": [{\"name\": \"postern_id\", \"value\": \"x\"}]}",
                "{\"attachments\": [{\"path\": \"https://example.com/a\"}]}");
    }

    @Override
    protected String harmlessOptions() {
        return "{\"topic_id\": \"marker\"}";
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 5})
    void afterALostAnswerAnotherNodeAsksOnceMoreAndNobodyGetsASecondCopy(int count) {
        List<Draft> drafts = drafts(count);
        simulator.loseNextAnswer();
        assertThat(outcomes(toAll(drafts))).hasOnlyElementsOfType(Outcome.Unknown.class);

        provider = open(adapter);
        for (Draft draft : drafts) {
            Submission again = draft.text("Rendered otherwise by now").repeated();
            assertThat(loopback.submit(provider, again))
                    .containsExactly(new Outcome.Accepted("HTTP 200 queued as re-" + again.id()));
        }

        assertThat(recipients()).hasSize(count);
        assertThat(simulator.calls()).hasSize(2);
    }

    @Test
    void aBatchThatNeverArrivedIsSentByItsRepetitionAndItsBadMessageIsStillRefused() {
        List<Draft> drafts = drafts(3);
        drafts.get(0).to("malformed@example.com");
        simulator.answerNext(Answer.of(502, "Bad Gateway"));
        outcomes(toAll(drafts));

        assertThat(again(drafts))
                .hasExactlyElementsOfTypes(Refused.class, Outcome.Accepted.class, Outcome.Accepted.class);
        assertThat(recipients()).containsExactly("user1@example.com", "user2@example.com");
    }

    @ParameterizedTest
    @CsvSource({"409, Unknown", "429, Throttled", "503, Fault"})
    void aRepetitionThatFailsSaysNothingOfTheFirstRequest(int status, String kind) {
        List<Draft> drafts = drafts(2);
        simulator.loseNextAnswer();
        outcomes(toAll(drafts));
        simulator.answerNext(ResendSimulator.error(status, "some_error", "Not now."));

        assertThat(again(drafts))
                .extracting(outcome -> outcome.getClass().getSimpleName())
                .containsExactly(kind, kind);
        assertThat(again(drafts)).hasOnlyElementsOfType(Outcome.Accepted.class);
        assertThat(recipients()).hasSize(2);
    }

    @Test
    void aRepetitionThatFailsIsOneFailureOfTheProviders() {
        List<Draft> drafts = drafts(3);
        simulator.loseNextAnswer();
        outcomes(toAll(drafts));
        simulator.answerNext(Answer.of(503, ""));

        assertThat(again(drafts))
                .extracting(outcome -> ((Outcome.Failure) outcome).echo())
                .containsExactly(false, true, true);
    }

    @Test
    void aBatchWhoseRepetitionIsRefusedWholeHadSentNothing() {
        List<Draft> drafts = drafts(2);
        simulator.answerNext(Answer.of(504, ""));
        outcomes(toAll(drafts));
        simulator.answerNext(Answer.of(413, ""));

        assertThat(again(drafts)).hasOnlyElementsOfType(Outcome.Accepted.class);
        assertThat(recipients()).hasSize(2);
    }

    @Test
    void afterADefiniteFailureARetryHasANewKeyAndSendsToNoFormerNeighbour() {
        List<Draft> drafts = drafts(3);
        simulator.answerNext(Answer.of(503, ""));
        assertThat(outcomes(toAll(drafts))).hasOnlyElementsOfType(Outcome.Fault.class);

        assertThat(again(drafts.subList(0, 1))).hasOnlyElementsOfType(Outcome.Accepted.class);

        assertThat(recipients()).containsExactly("user0@example.com");
        assertThat(simulator.calls())
                .extracting(call -> call.headers().get("Idempotency-Key"))
                .doesNotContainNull()
                .doesNotHaveDuplicates();
    }

    @Test
    void whileARequestMayBeInTheJournalItsMessagesAreNotFreedToGoAnotherWay() {
        List<Draft> drafts = drafts(2);
        journal.writesSeemToFail = true;
        assertThat(outcomes(toAll(drafts))).hasOnlyElementsOfType(Outcome.Unknown.class);
        assertThat(simulator.calls()).isEmpty();
        journal.writesSeemToFail = false;

        assertThat(again(drafts)).hasOnlyElementsOfType(Outcome.Accepted.class);
        assertThat(recipients()).hasSize(2);
    }

    @Test
    void eachHiddenCopyIsSettledByItself() {
        Draft draft = new Draft().bcc("e@x.io", "f@x.io");
        List<Address> hidden = draft.email().bcc();
        simulator.loseNextAnswer();
        loopback.submit(provider, draft.toAll().narrowedTo(hidden));

        assertThat(loopback.submit(provider, draft.repeated().narrowedTo(hidden)))
                .hasOnlyElementsOfType(Outcome.Accepted.class);
        assertThat(recipients()).containsExactly("e@x.io", "f@x.io");
    }

    @ParameterizedTest
    @CsvSource({
        "400, validation_error, API key is invalid, Fault", "403, suspended_api_key, No, Fault",
                "422, invalid_access, No, Fault",
        "429, daily_quota_exceeded, No, Fault", "429, monthly_quota_exceeded, No, Fault",
                "429, rate_limit_exceeded, No, Throttled",
        "422, invalid_attachment, No, Refused", "404, not_found, Template not found, Refused",
                "404, not_found, No such endpoint, Fault",
        "409, concurrent_idempotent_requests, No, Unknown", "409, invalid_idempotent_request, No, Unknown"
    })
    void anErrorIsSortedByStatusNameAndWords(int status, String name, String message, String kind) {
        Outcome outcome =
                outcomeOf(status, ResendSimulator.error(status, name, message).body());

        assertThat(outcome.getClass().getSimpleName()).isEqualTo(kind);
        assertThat(outcome.reply()).isEqualTo("HTTP " + status + " " + name + ": " + message);
    }

    @Test
    void aScheduledMessageGoesAlone() {
        List<Draft> drafts = drafts(2);
        drafts.forEach(draft -> draft.options("{\"scheduled_at\": \"2030-01-01T00:00:00Z\"}"));

        assertThat(outcomes(toAll(drafts))).hasOnlyElementsOfType(Outcome.Accepted.class);
    }

    @Test
    void whatResendCannotCarryIsAnObstacle() {
        assertThat(obstacle(new Draft().attach("data.txt", "text/csv", new byte[1])))
                .get()
                .asString()
                .contains("not that of its filename");
        assertThat(obstacle(new Draft().attach("data.unheard-of", "text/csv", new byte[1])))
                .isEmpty();
        assertThat(obstacle(new Draft().inline("a.png", "a", new byte[1]).options("{\"scheduled_at\": \"\"}")))
                .contains("attachments together with scheduled_at");
        assertThat(obstacle(new Draft().template("t", "{\"a\": {\"b\": 1}}")))
                .get()
                .asString()
                .contains("neither a string nor a number");
    }

    @Test
    void requestsAgreeWithThePublishedSchema() throws IOException {
        PublishedSchema schema = new PublishedSchema("resend.openapi.json", "/components/schemas/SendEmailRequest");
        arrival(new Draft()
                .cc("Lee, Kim <cc@example.com>")
                .bcc("bcc@example.com")
                .replyTo("a@x.io", "b@x.io")
                .attach("a.csv", "text/csv", new byte[3])
                .inline("logo.png", "logo", new byte[1])
                .header("X-Order", "7")
                .tags("welcome")
                .metadata("user", "42")
                .options(harmlessOptions()));
        outcomes(toAll(
                List.of(new Draft().html("").text(""), new Draft().template(simulator.template(), "{\"a\": 1}"))));

        JsonArray emails = simulator
                .calls()
                .get(1)
                .body()
                .toJsonArray()
                .add(simulator.calls().get(0).json());

        assertThat(emails.stream().map(JsonObject.class::cast)).hasSize(3).allSatisfy(email -> {
            assertThat(schema.allows(email)).as(email.encode()).isTrue();
            assertThat(schema.allows(email.put("to", 7))).isFalse();
        });
    }

    private List<Outcome> again(List<Draft> drafts) {
        return outcomes(drafts.stream().map(Draft::repeated).toList());
    }
}

package dev.postern.dispatcher.provider.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.postern.core.message.Address;
import dev.postern.core.message.MessageId;
import dev.postern.dispatcher.provider.Draft;
import dev.postern.dispatcher.provider.Outcome;
import dev.postern.dispatcher.provider.Outcome.Refused;
import dev.postern.dispatcher.provider.Submission;
import dev.postern.dispatcher.provider.http.Simulator.Answer;
import io.vertx.core.Future;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What also holds for an adapter that sends in batches. */
public abstract class BatchContract<S extends Simulator> extends ProviderContract<S> {

    private final int fullBatch;

    protected BatchContract(S simulator, int fullBatch) {
        super(simulator);
        this.fullBatch = fullBatch;
    }

    @Test
    void whatIsSubmittedInOneTurnLeavesInFullBatchesAndEachArrivesUnderItsOwnId() {
        List<Submission> submissions = toAll(drafts(2 * fullBatch + 1));

        assertThat(outcomes(submissions))
                .hasOnlyElementsOfType(Outcome.Accepted.class)
                .doesNotHaveDuplicates();

        assertThat(simulator.calls()).hasSize(3);
        assertThat(simulator.arrived().stream()
                        .map(mail -> mail.marks().id() + mail.people().recipients())
                        .sorted())
                .isEqualTo(submissions.stream()
                        .map(each -> each.id() + "[" + each.recipients().get(0).key() + "]")
                        .sorted()
                        .toList());
    }

    @Test
    void aLoneMessageWaitsForNobodyAndThoseThatFindEveryConnectionBusyLeaveTogether() {
        Runnable release = simulator.holdAnswers();
        List<Future<List<Outcome>>> pending = new ArrayList<>();
        for (Submission submission : toAll(drafts(Loopback.CONCURRENCY + 5))) {
            pending.add(loopback.onLoop(() -> Future.succeededFuture(provider.submit(submission))));
            await().atMost(Duration.ofMinutes(1))
                    .pollDelay(Duration.ZERO)
                    .until(() -> simulator.calls().size() == Math.min(pending.size(), Loopback.CONCURRENCY));
        }

        release.run();
        loopback.onLoop(() -> Future.all(pending));

        assertThat(simulator.calls()).hasSize(Loopback.CONCURRENCY + 1);
        assertThat(recipients()).hasSize(pending.size());
    }

    @Test
    void behindAProviderThatHasStoppedAnsweringNobodyWaitsOutTimeoutAfterTimeout() {
        loopback.timeout = Duration.ofMillis(300);
        provider = open(adapter);
        simulator.holdAnswers();

        List<Outcome> outcomes = outcomes(toAll(drafts(Loopback.CONCURRENCY * fullBatch + 1)));

        assertThat(outcomes).last().isEqualTo(new Outcome.Fault("No connection came free in time"));
    }

    @Test
    void oneBadMessageFailsNoneOfItsNeighbours() {
        List<Draft> drafts = drafts(4);
        drafts.get(1).to("malformed@example.com");
        drafts.get(2).from(Address.parse("shop@" + Simulator.UNVERIFIED_DOMAIN));

        assertThat(outcomes(toAll(drafts)))
                .hasExactlyElementsOfTypes(
                        Outcome.Accepted.class, Refused.class, Outcome.Fault.class, Outcome.Accepted.class);
        assertThat(recipients()).containsExactly("user0@example.com", "user3@example.com");
    }

    @Test
    void aBatchThatIsRefusedWholeIsHalvedUntilTheFaultyMessageStandsAlone() {
        IntStream.range(0, 3).forEach(i -> simulator.answerNext(Answer.of(413, "Too large")));

        List<Outcome> outcomes = outcomes(toAll(drafts(4)));

        assertThat(outcomes)
                .hasExactlyElementsOfTypes(
                        Outcome.Unsupported.class,
                        Outcome.Accepted.class,
                        Outcome.Accepted.class,
                        Outcome.Accepted.class);
        assertThat(recipients()).containsExactly("user1@example.com", "user2@example.com", "user3@example.com");
    }

    @Test
    void largeMessagesAreSpreadOverSeveralRequests() {
        List<Draft> drafts = drafts(5);
        drafts.forEach(draft -> draft.html("x".repeat(3_000_000)));

        assertThat(outcomes(toAll(drafts))).hasOnlyElementsOfType(Outcome.Accepted.class);
        assertThat(simulator.calls()).allMatch(call -> call.body().length() < 8_100_000);
    }

    @Test
    void messagesWithAndWithoutTemplatesOrFilesMayBeReadyTogether() {
        List<Draft> drafts = drafts(6);
        drafts.subList(0, 2).forEach(draft -> draft.template(simulator.template(), "{\"a\": 1}"));
        drafts.subList(2, 4).forEach(draft -> draft.attach("a.pdf", "application/pdf", new byte[1]));

        assertThat(outcomes(toAll(drafts))).hasOnlyElementsOfType(Outcome.Accepted.class);
        assertThat(simulator.arrived())
                .hasSize(6)
                .filteredOn(mail -> mail.template() != null)
                .hasSize(2);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            200 | <html>                                | Unknown
            200 | []                                    | Unknown
            200 | {"data": [{}], "Messages": [{}]}      | Unknown
            429 | Slow down                             | Throttled
            503 | Away                                  | Fault
            504 | Late                                  | Unknown
            """)
    void anAnswerThatIsNotForEachMessageHoldsForAllAndIsNotRetried(int status, String body, String kind) {
        simulator.answerNext(Answer.of(status, body));

        assertThat(outcomes(toAll(drafts(3))))
                .extracting(outcome -> outcome.getClass().getSimpleName())
                .containsExactly(kind, kind, kind);
        assertThat(simulator.calls()).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            200 | {"data": [{}], "Messages": [{}]}
            503 | Away
            504 | Late
            """)
    void aBatchThatFailsIsOneFailureOfTheProviders(int status, String body) {
        simulator.answerNext(Answer.of(status, body));

        assertThat(outcomes(toAll(drafts(3))))
                .extracting(outcome -> ((Outcome.Failure) outcome).echo())
                .containsExactly(false, true, true);
    }

    /** Messages of their own ids, to user0 and so on. */
    protected static List<Draft> drafts(int count) {
        Random random = new Random(count);
        return IntStream.range(0, count)
                .mapToObj(i ->
                        new Draft().id(MessageId.create(Loopback.NOW, random)).to("user" + i + "@example.com"))
                .toList();
    }

    protected static List<Submission> toAll(List<Draft> drafts) {
        return drafts.stream().map(Draft::toAll).toList();
    }

    /** Of submissions that are made in one turn. */
    protected final List<Outcome> outcomes(List<Submission> submissions) {
        return loopback.submitTogether(provider, submissions).stream()
                .flatMap(List::stream)
                .toList();
    }
}

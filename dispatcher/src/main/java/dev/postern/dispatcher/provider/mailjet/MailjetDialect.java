package dev.postern.dispatcher.provider.mailjet;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postern.dispatcher.provider.Outcome;
import dev.postern.dispatcher.provider.Provider.Checkup;
import dev.postern.dispatcher.provider.http.BatchDialect;
import dev.postern.dispatcher.provider.http.Envelope;
import dev.postern.dispatcher.provider.http.Labels;
import dev.postern.dispatcher.provider.http.Reply;
import dev.postern.dispatcher.provider.http.Request;
import dev.postern.dispatcher.provider.http.Verdict;
import io.vertx.core.buffer.Buffer;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Speaks {@code POST /v3.1/send}, which answers 400 if any message is faulty, and has then sent all the others. */
final class MailjetDialect implements BatchDialect {

    /** In a request, over all its messages. */
    static final int MAX_RECIPIENTS = 50;

    private static final String OPENING = "{\"Messages\":";
    private static final String CLOSING = "}";

    @Override
    public Labels labels() {
        return MessageJson.LABELS;
    }

    @Override
    public Bounds bounds() {
        return new Bounds(MAX_RECIPIENTS, MAX_RECIPIENTS, 20);
    }

    @Override
    public Optional<String> kind(Envelope envelope) {
        return Optional.of("any");
    }

    @Override
    public Request write(Envelope envelope) {
        return request(List.of(MessageJson.write(envelope)));
    }

    @Override
    public Request combine(List<Request> singles) {
        return request(singles.stream()
                .map(Request::body)
                .map(body -> body.slice(OPENING.length() + 1, body.length() - 1 - CLOSING.length()))
                .toList());
    }

    @Override
    public Verdict sort(Reply reply, Envelope envelope) {
        JsonNode results = reply.json().path("Messages");
        if (results.isArray() && results.size() == 1) {
            return verdict(reply, results.get(0), envelope);
        }
        return !reply.ok() && reply.json().has("ErrorCode")
                ? new Errors(reply, List.of(reply.json())).verdict(envelope)
                : Verdict.forAll(reply.failure(reply.json().path("ErrorMessage").asText("")));
    }

    @Override
    public Optional<List<Verdict>> sortEach(Reply reply, List<Envelope> envelopes) {
        JsonNode results = reply.json().path("Messages");
        if (results.isArray() && results.size() == envelopes.size()) {
            return Optional.of(IntStream.range(0, envelopes.size())
                    .mapToObj(i -> verdict(reply, results.get(i), envelopes.get(i)))
                    .toList());
        }
        // Only an error at the top says that nothing was sent.
        boolean inDoubt = !results.isMissingNode()
                || (reply.status() == 400 && !reply.json().has("ErrorMessage"));
        return inDoubt
                ? Optional.of(Verdict.forBatch(
                        envelopes.size(), new Outcome.Unknown(reply.words("without a result for each message"))))
                : Optional.empty();
    }

    @Override
    public Request probe() {
        return Request.get("/v3/REST/sender?Limit=1");
    }

    @Override
    public Checkup checkup(Reply reply) {
        return reply.ok() && reply.json().has("Data")
                ? new Checkup(true, "the key and its secret are valid")
                : new Checkup(
                        false, reply.words(reply.json().path("ErrorMessage").asText("")));
    }

    private static Request request(List<Buffer> messages) {
        return Request.json("/v3.1/send", BatchDialect.array(OPENING, messages, CLOSING));
    }

    private static Verdict verdict(Reply reply, JsonNode result, Envelope envelope) {
        return switch (result.path("Status").asText()) {
            case "success" ->
                Verdict.forAll(new Outcome.Accepted(reply.words(
                        "queued as " + result.at("/To/0/MessageUUID").asText())));
            case "error" ->
                new Errors(reply, result.path("Errors").valueStream().toList()).verdict(envelope);
            default -> Verdict.forAll(new Outcome.Unknown(reply.words(result.toString())));
        };
    }
}

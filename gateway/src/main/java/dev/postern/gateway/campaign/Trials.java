package dev.postern.gateway.campaign;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.postern.core.access.Caller;
import dev.postern.core.campaign.Mailing;
import dev.postern.core.campaign.Recipient;
import dev.postern.core.campaign.Unrenderable;
import dev.postern.core.http.ApiError;
import dev.postern.core.http.Field;
import dev.postern.core.http.Replies;
import dev.postern.core.message.Address;
import dev.postern.core.message.Attachment;
import dev.postern.core.message.Email;
import dev.postern.core.message.MessageId;
import dev.postern.core.message.Tailoring;
import dev.postern.core.store.Sql;
import dev.postern.gateway.intake.Answer;
import dev.postern.gateway.intake.Bundle;
import dev.postern.gateway.intake.Reception;
import dev.postern.gateway.request.AddressFields;
import dev.postern.gateway.request.DataFields;
import dev.postern.gateway.request.Draft;
import dev.postern.gateway.request.Handling;
import dev.postern.gateway.request.Reading;
import dev.postern.gateway.request.Send;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Previews and test sends: a campaign as one recipient gets it. */
record Trials(Vertx vertx, Sql sql, Drafts drafts, Reception reception, AddressFields addresses) {

    /** The email before tracking. The text is null where it will be derived from the HTML. */
    record Preview(
            Address to,
            String subject,
            @Nullable String html,
            @Nullable String text) {}

    /** One test message. */
    record Tested(MessageId id, String to) {}

    /** Whose email to make: the one named, else the first on the list, with the data laid over their own. */
    private record Sample(Optional<Address> named, ObjectNode data) {}

    /** One message for each tester, to go at once. */
    private record Copies(Draft draft, Email email, List<Address> testers) implements Bundle {
        @Override
        public int size() {
            return testers.size();
        }

        @Override
        public Reading read(int position) {
            Handling own = draft.handling();
            Handling atOnce = new Handling(null, null, own.provider(), own.fallback(), own.webhookUrl());
            return new Send(readdressed(email, testers.get(position)), draft.lane(), atOnce, draft.unfit(), null);
        }

        @Override
        public ApiError blame(int position, ApiError error) {
            return error;
        }
    }

    private static final String RECIPIENT = "recipient";
    private static final String DATA = "data";
    private static final String TO = "to";
    private static final int MAX_TESTERS = 20;
    private static final Address NOBODY = new Address("recipient@example.com", "");

    Future<Preview> preview(CampaignPath campaign, JsonNode body) {
        Field request = Field.root(body);
        request.isObjectOf(Set.of(RECIPIENT, DATA));
        Sample sample = sample(request);
        request.check();
        return mailing(campaign)
                .compose(mailing -> render(campaign, mailing, sample))
                .map(email ->
                        new Preview(email.to().get(0), email.subject(), shown(email.html()), shown(email.text())));
    }

    Future<List<Attachment>> attachments(CampaignPath campaign) {
        return mailing(campaign).map(Mailing::attachments);
    }

    /** Test messages are single sends in the campaign's lane, so they count nowhere in its progress or results. */
    Future<byte[]> test(CampaignPath campaign, JsonNode body) {
        Field request = Field.root(body);
        request.isObjectOf(Set.of(TO, RECIPIENT, DATA));
        List<Address> testers = addresses.many(request.get(TO).required(), MAX_TESTERS);
        if (request.get(TO).node().isArray() && request.get(TO).node().isEmpty()) {
            request.get(TO).refuse("must have at least one address");
        }
        Sample sample = sample(request);
        request.check();
        return drafts.proof(campaign)
                .compose(proof -> proof.isPresent()
                        ? render(campaign, proof.get().mailing(), sample)
                                .compose(email ->
                                        send(campaign.caller(), proof.get().draft(), email, testers))
                        : CampaignStatus.read(sql, campaign)
                                .compose(status -> Future.failedFuture(status.refusal("be tested"))));
    }

    private Future<Mailing> mailing(CampaignPath campaign) {
        return drafts.proof(campaign)
                .compose(proof -> proof.isPresent()
                        ? Future.succeededFuture(proof.get().mailing())
                        : Mailing.load(vertx, sql, campaign.id()));
    }

    private Sample sample(Field request) {
        return new Sample(addresses.one(request.get(RECIPIENT)), DataFields.read(request.get(DATA)));
    }

    private Future<Email> render(CampaignPath campaign, Mailing mailing, Sample sample) {
        RecipientTable list = new RecipientTable(sql);
        return sample.named()
                .map(address -> list.find(campaign.id(), address))
                .orElseGet(() -> list.first(campaign.id()))
                .map(listed -> recipient(sample, listed))
                .compose(recipient -> vertx.executeBlocking(() -> render(mailing, recipient), false));
    }

    private static Recipient recipient(Sample sample, Optional<Recipient> listed) {
        if (listed.isEmpty() && sample.named().isPresent() && sample.data().isEmpty()) {
            throw ApiError.invalid(RECIPIENT, "is not on this campaign's list; give data to try somebody else");
        }
        return listed.map(own -> new Recipient(own.address(), Tailoring.merge(own.data(), sample.data())))
                .orElseGet(() -> new Recipient(sample.named().orElse(NOBODY), sample.data()));
    }

    private static Email render(Mailing mailing, Recipient recipient) {
        try {
            return mailing.emailFor(recipient);
        } catch (Unrenderable e) {
            throw ApiError.invalid(
                    DATA, "of " + recipient.address().email() + " does not suit the content: " + e.getMessage());
        }
    }

    private Future<byte[]> send(Caller caller, Draft draft, Email email, List<Address> testers) {
        Answer.Wording wording = receipts -> Replies.encodeData(IntStream.range(0, testers.size())
                .mapToObj(i -> new Tested(
                        receipts.get(i).orThrow().id(), testers.get(i).email()))
                .toList());
        return reception
                .accept(caller, new Copies(draft, email, testers), null, wording)
                .map(Answer::json);
    }

    private static Email readdressed(Email email, Address to) {
        return new Email(
                email.from(),
                List.of(to),
                List.of(),
                List.of(),
                email.replyTo(),
                email.subject(),
                email.html(),
                email.text(),
                email.attachments(),
                email.headers(),
                email.tags(),
                email.metadata(),
                email.track(),
                email.tailoring());
    }

    private static @Nullable String shown(@Nullable String body) {
        return body == null ? null : body.replace(Email.UNSUBSCRIBE_URL, "#unsubscribe");
    }
}

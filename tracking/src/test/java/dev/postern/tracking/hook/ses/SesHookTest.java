package dev.postern.tracking.hook.ses;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.postern.core.event.Event;
import dev.postern.core.event.EventType;
import dev.postern.core.runtime.Unavailable;
import dev.postern.tracking.hook.EventContract;
import dev.postern.tracking.hook.HookReader;
import dev.postern.tracking.hook.HookRequest;
import dev.postern.tracking.hook.Meaning;
import dev.postern.tracking.hook.Notice;
import io.vertx.core.Future;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SesHookTest extends EventContract {

    private static final String SUBSCRIBE =
            Sns.HOST + "?Action=ConfirmSubscription&TopicArn=" + Sns.ARN + "&Token=2336412f";

    private final Sns sns = new Sns();
    private final HookReader hook = new SesHook(List.of(Topic.parse(Sns.ARN)), sns);

    @Override
    protected HookReader reader() {
        return hook;
    }

    @Override
    protected HookRequest request(String content, String secret) throws GeneralSecurityException {
        return posted(Sns.message(secret.equals(SECRET) ? Sns.KEYS : Sns.OTHER_KEYS, content));
    }

    @Override
    protected List<String> proofHeaders() {
        return List.of();
    }

    @Override
    protected String template() {
        return "{$KIND,'mail':{'destination':['$TO'],'tags':{'postern_id':['$ID'],'eventType':['Complaint']}}}";
    }

    @Override
    protected String kinds() {
        return """
                SENT         'eventType':'Send','send':{}
                DELIVERED    'notificationType':'Delivery','delivery':{'recipients':['$TO']}
                DEFERRED     'eventType':'DeliveryDelay','deliveryDelay':{'delayedRecipients':[{'emailAddress':'$TO'}]}
                HARD_BOUNCE  'eventType':'Bounce','bounce':{'bounceType':'Permanent','timestamp':'$TIME','bouncedRecipients':[{'emailAddress':'$TO','diagnosticCode':'$WHY'}]}
                SOFT_BOUNCE  'eventType':'Bounce','bounce':{'bounceType':'Transient','bouncedRecipients':[{'emailAddress':'$TO'}]}
                DROPPED      'eventType':'Bounce','bounce':{'bounceType':'Permanent','bounceSubType':'OnAccountSuppressionList','bouncedRecipients':[{'emailAddress':'$TO'}]}
                DROPPED      'eventType':'Reject','reject':{'reason':'Bad content'}
                DROPPED      'eventType':'Rendering Failure','failure':{'errorMessage':'No name'}
                COMPLAINED   'eventType':'Complaint','complaint':{'complaintSubType':null,'complainedRecipients':[{'emailAddress':'$TO'}]}
                NOTHING      'eventType':'Complaint','complaint':{'complaintFeedbackType':'not-spam','complainedRecipients':[{'emailAddress':'$TO'}]}
                OPENED       'eventType':'Open','open':{'timestamp':'$TIME'}
                CLICKED      'eventType':'Click','click':{'link':'$LINK','userAgent':'Mail','isBotEvent':'Unlikely'}
                UNSUBSCRIBED 'eventType':'Subscription','subscription':{'newTopicPreferences':{'unsubscribeAll':true}}
                UNSUBSCRIBED 'eventType':'Subscription','subscription':{'newTopicPreferences':{'topicSubscriptionStatus':[{'topicName':'a','subscriptionStatus':'OptOut'}]}}
                NOTHING      'eventType':'Subscription','subscription':{'newTopicPreferences':{'topicSubscriptionStatus':[{'topicName':'a','subscriptionStatus':'OptIn'}]}}
                NOTHING      'eventType':'Novel'
                """;
    }

    @Test
    void bothVersionsOfTheSignatureVerifyAndNoOther() throws Exception {
        assertThat(events(signed("SignatureVersion", "1", "Subject", "Größe"))).hasSize(1);
        assertThat(events(signed("SignatureVersion", "2", "Subject", null))).hasSize(1);
        assertUnverified(() -> notice(signed("SignatureVersion", "3")));
    }

    @Test
    void aSignedTextCannotBeCutUpAnotherWayToCountTwice() throws Exception {
        JsonObject message = Sns.message(Sns.KEYS, bounce(), "MessageId", "m", "Subject", "s");
        message.put("MessageId", "m\nSubject\ns").remove("Subject");

        assertUnverified(() -> notice(posted(message)));
    }

    @Test
    void eachListedRecipientGetsAnEventAndAnOpenAmongSeveralNamesNobody() throws Exception {
        String two = bounce().replace("[{", "[{\"emailAddress\":\"lee@example.com\"},{");
        List<Event> events = events(request(two, SECRET));

        assertThat(events).extracting(Event::recipient).containsExactly("lee@example.com", KIM);
        assertThat(events).extracting(Event::id).doesNotHaveDuplicates();
        assertThat(only(event(Meaning.OPENED).replace("[\"Kim", "[\"lee@example.com\",\"Kim"))
                        .recipient())
                .isNull();
    }

    @Test
    void aComplaintWithSeveralCandidatesIsTheMessagesAndNamesNobody() throws Exception {
        Event complaint = only(event(Meaning.COMPLAINED).replace("[{", "[{\"emailAddress\":\"lee@example.com\"},{"));

        assertThat(complaint.type()).isEqualTo(EventType.COMPLAINED);
        assertThat(complaint.message()).hasToString(ID);
        assertThat(complaint.recipient()).isNull();
    }

    @Test
    void anIdentitysNotificationIsMatchedByTheMessagesHeader() throws Exception {
        String headers = "\"headers\":[{\"name\":\"X-Postern-ID\",\"value\":\"" + ID + "\"}],\"other\"";

        assertThat(only(bounce().replace("\"tags\"", headers)).message()).hasToString(ID);
    }

    @Test
    void thePlainTextThatSetupSendsIsAcknowledged() throws Exception {
        assertThat(events(request("Successfully validated SNS topic for Amazon SES event publishing.", SECRET)))
                .isEmpty();
    }

    @Test
    void nothingIsFetchedForAnotherTopic() {
        assertUnverified(() -> notice(signed("TopicArn", Sns.ARN + "2")));
        assertUnverified(() -> notice(
                signed("TopicArn", Sns.ARN + "2", "Type", "SubscriptionConfirmation", "SubscribeURL", SUBSCRIBE)));
        assertThat(sns.fetched).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "http://sns.eu-west-1.amazonaws.com/",
                "https://sns.us-east-1.amazonaws.com/",
                "https://sns.eu-west-1.amazonaws.com.example.com/",
                "https://sns.eu-west-1.amazonaws.com@example.com/",
                "https://sns.eu-west-1.amazonaws.com:8443/",
                "https://sns.s3.amazonaws.com/",
                "https://sns.eu-west-1.amazonaws.com/../",
                "https://example.com/"
            })
    void nothingIsFetchedButFromSnsInTheTopicsRegion(String origin) {
        assertUnverified(() -> notice(signed("SigningCertURL", origin + "a.pem")));
        assertUnverified(() -> notice(signed("Type", "SubscriptionConfirmation", "SubscribeURL", origin + "?Token=1")));
        assertThat(sns.fetched).containsExactly(Sns.CERTIFICATE);
    }

    @Test
    void onlyASignedRequestToSubscribeIsConfirmed() throws Exception {
        HookRequest confirmation =
                signed("Type", "SubscriptionConfirmation", "SubscribeURL", SUBSCRIBE, "Token", "2336412f");

        assertUnverified(() -> notice(edit(confirmation, "2336412f", "2336412e")));
        assertThat(events(signed("Type", "UnsubscribeConfirmation", "SubscribeURL", SUBSCRIBE)))
                .isEmpty();
        assertThat(sns.fetched).containsExactly(Sns.CERTIFICATE);
        assertThat(events(confirmation)).isEmpty();
        assertThat(sns.fetched).containsExactly(Sns.CERTIFICATE, SUBSCRIBE);
    }

    @Test
    void requestsShareOneFetchAndHoldNoThreadMeanwhile() throws Exception {
        sns.answer = new CompletableFuture<>();
        HookRequest request = signed();

        List<Future<Notice>> waiting =
                Stream.generate(() -> hook.read(request)).limit(50).toList();

        assertThat(waiting).noneMatch(Future::isComplete);
        sns.answer.complete(null);
        Future.all(waiting).await();
        assertThat(events(request)).hasSize(1);
        assertThat(sns.fetched).containsExactly(Sns.CERTIFICATE);
    }

    @Test
    void aFailedFetchAsksForARetryAndIsNotRemembered() throws Exception {
        sns.answer = CompletableFuture.failedFuture(new IOException("No route"));
        assertThatThrownBy(() -> notice(signed())).isInstanceOf(Unavailable.class);

        sns.answer = CompletableFuture.completedFuture("again");
        assertThat(events(signed())).hasSize(1);
    }

    @Test
    void fetchesAreBoundedAndAKnownCertificateDoesNotWaitBehindThem() throws Exception {
        notice(signed());
        sns.answer = new CompletableFuture<>();
        List<Future<Notice>> strangers = new ArrayList<>();
        for (int i = 0; i < 30; i++) {
            strangers.add(hook.read(signed("SigningCertURL", Sns.HOST + i + ".pem")));
        }

        assertThat(strangers).filteredOn(Future::failed).hasSize(20);
        assertThat(events(signed())).hasSize(1);
        sns.answer.complete(null);
    }

    @ParameterizedTest
    @CsvSource({
        "arn:aws:sns:ap-southeast-2:123456789012:a_b-c, sns.ap-southeast-2.amazonaws.com",
        "arn:aws-us-gov:sns:us-gov-west-1:123456789012:a, sns.us-gov-west-1.amazonaws.com",
        "arn:aws-cn:sns:cn-north-1:123456789012:a, sns.cn-north-1.amazonaws.com.cn"
    })
    void aTopicsHostFollowsFromItsArn(String arn, String host) {
        assertThat(Topic.parse(arn).host()).isEqualTo(host);
    }

    private HookRequest signed(String... fields) throws GeneralSecurityException {
        return posted(Sns.message(Sns.KEYS, bounce(), fields));
    }

    private static HookRequest posted(JsonObject message) {
        return bare(new String(message.encode().getBytes(UTF_8), ISO_8859_1));
    }
}

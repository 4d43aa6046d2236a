package dev.postern.ops.system;

import static dev.postern.ops.system.Api.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.postern.ops.Checks;
import dev.postern.ops.config.ConfigLoader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.ScramCredentialInfo;
import org.apache.kafka.clients.admin.ScramMechanism;
import org.apache.kafka.clients.admin.UserScramCredentialUpsertion;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.apache.kafka.common.security.plain.PlainLoginModule;
import org.apache.kafka.common.security.scram.ScramLoginModule;
import org.apache.kafka.metadata.authorizer.StandardAuthorizer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A broker with TLS, SASL and ACLs. The user app has the rights that the manual states, and guest has none. */
class KafkaSecurityTest {

    private static final String PASSWORD = "p\"a\\ss;";
    private static final String TRUST = "tls: { ca_file: ~/ca.crt }";

    @TempDir
    private static Path directory;

    @AutoClose
    private static Broker broker;

    @AutoClose
    private static Site site;

    private static Authority authority;
    private static int saslPort;
    private static int mutualPort;

    @BeforeAll
    static void start() throws IOException {
        authority = Authority.in(directory);
        site = new Site();
        broker = new Broker();
        saslPort = broker.listen("SASL", "SASL_SSL");
        mutualPort = broker.listen("MUTUAL", "SSL");
        Files.writeString(
                directory.resolve("server.pem"),
                Files.readString(directory.resolve("server.key")) + Files.readString(directory.resolve("server.crt")));
        String scram = ScramLoginModule.class.getName() + " required;";
        broker.set("ssl.keystore.type", "PEM")
                .set("ssl.keystore.location", authority.resolve("~/server.pem"))
                .set("ssl.truststore.type", "PEM")
                .set("ssl.truststore.location", authority.resolve("~/ca.crt"))
                .set("listener.name.mutual.ssl.client.auth", "required")
                .set("sasl.enabled.mechanisms", "PLAIN,SCRAM-SHA-256,SCRAM-SHA-512")
                .set(
                        "listener.name.sasl.plain.sasl.jaas.config",
                        PlainLoginModule.class.getName() + " required user_app=\"p\\\"a\\\\ss;\" user_guest=guest;")
                .set("listener.name.sasl.scram-sha-256.sasl.jaas.config", scram)
                .set("listener.name.sasl.scram-sha-512.sasl.jaas.config", scram)
                .set("authorizer.class.name", StandardAuthorizer.class.getName())
                .set("super.users", "User:ANONYMOUS;User:CN=kim")
                .start();
        try (Admin admin = Admin.create(broker.direct())) {
            for (ScramMechanism mechanism : List.of(ScramMechanism.SCRAM_SHA_256, ScramMechanism.SCRAM_SHA_512)) {
                Tap.answer(admin.alterUserScramCredentials(List.of(new UserScramCredentialUpsertion(
                                "app", new ScramCredentialInfo(mechanism, 4096), PASSWORD)))
                        .all());
            }
            Tap.answer(admin.createAcls(List.of(
                            allow("postern-", ResourceType.TOPIC, AclOperation.CREATE),
                                    allow("postern-", ResourceType.TOPIC, AclOperation.READ),
                            allow("postern-", ResourceType.TOPIC, AclOperation.WRITE),
                                    allow("postern-", ResourceType.GROUP, AclOperation.READ)))
                    .all());
            eventually()
                    .until(() ->
                            Tap.answer(admin.describeAcls(AclBindingFilter.ANY).values())
                                            .size()
                                    == 4);
        }
    }

    @Test
    void eventsGoInAndOutUnderScramAndTls() {
        try (SendGrid grid = new SendGrid();
                Site own = new Site()) {
            Api api = own.start(
                    "providers: [%s]\n%s",
                    grid.provider(""), setting("localhost", saslPort, TRUST + login("scram-sha-512", "app", PASSWORD)));
            String id = api.send("kim@example.com");
            api.awaitStatus(id, "sent");

            eventually()
                    .until(() -> grid.post(api, SendGrid.event("delivered", id, "kim@example.com"))
                                    .status()
                            == 200);

            api.awaitStatus(id, "delivered");
            eventually()
                    .until(() ->
                            api.metric("postern_kafka_published_total") >= 3 && api.metric("postern_kafka_lag") == 0);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            plain         | app   | RIGHT | ok      kafka: 1 broker, and the missing topics can be created
            scram-sha-256 | app   | RIGHT | ok      kafka: 1 broker
            scram-sha-512 | app   | wrong | invalid credentials
            plain         | guest | guest | This user may not use the topic postern-
            """)
    void checkTriesTheLoginAndItsRights(String mechanism, String user, String password, String finding)
            throws IOException {
        String keys = TRUST + login(mechanism, user, password.replace("RIGHT", PASSWORD));

        assertThat(check("localhost", saslPort, keys)).contains(finding);
    }

    @Test
    void checkNamesARightThatIsLackingOnATopicThatExists() throws IOException {
        try (Admin admin = Admin.create(broker.direct())) {
            Tap.answer(admin.createTopics(List.of(new NewTopic("theirs.events", 1, (short) 1)))
                    .all());
            List<AclBinding> rights = List.of(
                    allow("theirs.", ResourceType.TOPIC, AclOperation.READ),
                    allow("theirs.", ResourceType.TOPIC, AclOperation.CREATE));
            Tap.answer(admin.createAcls(rights).all());
        }
        String keys = TRUST + login("plain", "app", PASSWORD) + ", topic_prefix: theirs";

        eventually()
                .untilAsserted(() -> assertThat(check("localhost", saslPort, keys))
                        .contains("This user may not write the topic theirs.events"));
    }

    @Test
    void checkFailsWhereTheBrokersAreTooFewForAConsumerGroup() throws IOException {
        try (Broker lone =
                new Broker().set("offsets.topic.replication.factor", "3").start()) {
            assertThat(check("127.0.0.1", lone.port, "")).contains("FAILED  kafka", "offsets.topic.replication.factor");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            localhost | { ca_file: ~/ca.crt, cert_file: ~/client.crt, key_file: ~/client.key }       | ok      kafka
            127.0.0.1 | { ca_file: ~/ca.crt, cert_file: ~/client.crt, key_file: ~/client.key }       | No subject alternative names
            localhost | { ca_file: ~/stranger.crt, cert_file: ~/client.crt, key_file: ~/client.key } | The TLS handshake failed
            localhost | { ca_file: ~/ca.crt }                                                        | FAILED  kafka
            localhost | false                                                                        | other `tls` or `sasl` settings
            """)
    void checkVerifiesTheBrokerAndShowsItACertificate(String host, String tls, String finding) throws IOException {
        assertThat(check(host, mutualPort, "tls: " + tls)).contains(finding);
    }

    private static String check(String host, int port, String keys) throws IOException {
        Path file = Files.writeString(directory.resolve("postern.yaml"), setting(host, port, keys));
        List<String> lines = new ArrayList<>();
        Checks.run(ConfigLoader.load(file, site.environment, Map.of()), lines::add);
        return String.join("\n", lines);
    }

    private static String setting(String host, int port, String keys) {
        return authority.resolve(
                "kafka: { bootstrap_servers: '%s:%d', partitions: 2, %s }".formatted(host, port, keys));
    }

    private static String login(String mechanism, String user, String password) {
        return ", sasl: { mechanism: %s, username: %s, password: '%s' }".formatted(mechanism, user, password);
    }

    private static AclBinding allow(String prefix, ResourceType type, AclOperation operation) {
        return new AclBinding(
                new ResourcePattern(type, prefix, PatternType.PREFIXED),
                new AccessControlEntry("User:app", "*", operation, AclPermissionType.ALLOW));
    }
}

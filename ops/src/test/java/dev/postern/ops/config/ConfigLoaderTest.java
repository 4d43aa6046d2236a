package dev.postern.ops.config;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postern.core.message.Lane;
import dev.postern.core.runtime.Rate;
import dev.postern.core.runtime.Secret;
import dev.postern.core.store.Certificates;
import dev.postern.core.store.PostgresAddress;
import dev.postern.core.store.RedisAddress;
import dev.postern.core.store.Server;
import dev.postern.dispatcher.DeliverySettings;
import dev.postern.dispatcher.DeliverySettings.OnUnconfirmed;
import dev.postern.dispatcher.DeliverySettings.Retry;
import dev.postern.dispatcher.provider.ProviderSettings;
import dev.postern.dispatcher.provider.Quota;
import dev.postern.dispatcher.provider.capture.CaptureSettings;
import dev.postern.dispatcher.provider.sendgrid.SendGridSettings;
import dev.postern.dispatcher.provider.smtp.SmtpSettings;
import dev.postern.dispatcher.provider.smtp.SmtpSettings.Login;
import dev.postern.dispatcher.provider.smtp.SmtpSettings.Tls;
import dev.postern.dispatcher.shaping.DomainLimits;
import dev.postern.dispatcher.shaping.DomainLimits.Rule;
import dev.postern.dispatcher.shaping.Limit;
import dev.postern.tracking.hook.sendgrid.SendGridHook;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPairGenerator;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigLoaderTest {

    @TempDir
    Path temp;

    @Test
    void nothingNeedsToBeConfigured() throws IOException {
        Config config = ConfigLoader.load(null, Map.of(), Map.of());

        assertThat(config.publicUrl()).hasToString("http://127.0.0.1:8470");
        assertThat(config.dataDir()).isEqualTo(Path.of("data"));
        assertThat(config.roles()).containsExactlyInAnyOrder(Role.values());
        assertThat(config.postgres()).isNull();
        assertThat(config.redis()).isNull();
        assertThat(config.dispatcher().providers())
                .containsExactly(new ProviderSettings(
                        "capture",
                        new CaptureSettings(),
                        1,
                        1,
                        128,
                        Duration.ofSeconds(30),
                        null,
                        Quota.NONE,
                        Set.of(Lane.values()),
                        false));
        assertThat(config.dispatcher().delivery()).isEqualTo(DeliverySettings.DEFAULTS);
        assertThat(load("# nothing yet\n")).usingRecursiveComparison().isEqualTo(config);
        assertThat(load("providers:\ndomains:\ndelivery:\n"))
                .usingRecursiveComparison()
                .isEqualTo(config);
    }

    @Test
    void aFlagBeatsAVariableWhichBeatsTheFile() throws IOException {
        Path file = write("host: 10.0.0.1\nport: 1\nroles: [gateway]\ndata_dir: state\nsecret: ${UNSET}");
        Map<String, String> environment = Map.of(
                "POSTERN_CONFIG", file.toString(),
                "POSTERN_HOST", "",
                "POSTERN_PORT", "2",
                "POSTERN_ROLES", "dispatcher, tracking",
                "POSTERN_SECRET", "taken ${LITERALLY} here");

        Config config = ConfigLoader.load(null, environment, Map.of("port", "3"));

        assertThat(config.publicUrl()).hasToString("http://10.0.0.1:3");
        assertThat(config.roles()).containsExactlyInAnyOrder(Role.DISPATCHER, Role.TRACKING);
        assertThat(config.secret()).isEqualTo(new Secret("taken ${LITERALLY} here"));
        assertThat(config.dataDir()).isEqualTo(temp.resolve("state"));
    }

    @Test
    void everySectionIsRead() throws Exception {
        String key = Base64.getEncoder()
                .encodeToString(KeyPairGenerator.getInstance("EC")
                        .generateKeyPair()
                        .getPublic()
                        .getEncoded());
        Config config = load("""
                public_url: https://mail.example.com/
                redis: rediss://:p%40ss@cache:6380/2
                providers:
                  - { name: primary, type: sendgrid, api_key: ${KEY}, webhook_secret: ${HOOK}, rate: 50/s, weight: 3 }
                  - name: relay
                    type: smtp
                    host: smtp.example.com
                    tls: implicit
                    username: kim
                    password: 007
                    priority: 2
                    timeout: 250ms
                domains:
                  default: { rate: 100/s }
                  München.example: { rate: 600/min, burst: 5 }
                delivery: { confirm_wait: 1h, on_unconfirmed: fail, retry_max: 2s, max_age: 1d }
                """, Map.of("KEY", "SG.hidden\n", "HOOK", key));

        var sendGrid = new SendGridSettings(SendGridSettings.DEFAULT_BASE_URL, new Secret("SG.hidden"));
        var smtp = new SmtpSettings(
                "smtp.example.com", 465, Tls.IMPLICIT, new Login("kim", new Secret("007")), null, "mail.example.com");
        assertThat(config.dispatcher().providers())
                .containsExactly(
                        new ProviderSettings(
                                "primary",
                                sendGrid,
                                1,
                                3,
                                128,
                                Duration.ofSeconds(30),
                                Limit.of(Rate.parse("50/s")),
                                Quota.NONE,
                                Set.of(Lane.values()),
                                true),
                        new ProviderSettings(
                                "relay",
                                smtp,
                                2,
                                1,
                                16,
                                Duration.ofMillis(250),
                                null,
                                Quota.NONE,
                                Set.of(Lane.values()),
                                false));
        DomainLimits domains = config.dispatcher().domains();
        assertThat(domains.fallback()).isEqualTo(new Rule(Limit.of(Rate.parse("100/s")), Rule.ANY_CONCURRENCY));
        assertThat(domains.entries())
                .isEqualTo(Map.of(
                        "xn--mnchen-3ya.example", new Rule(new Limit(Rate.parse("600/min"), 5), Rule.ANY_CONCURRENCY)));
        var retry = new Retry(Duration.ofSeconds(2), Duration.ofSeconds(2), Duration.ofDays(1));
        assertThat(config.dispatcher().delivery())
                .isEqualTo(new DeliverySettings(
                        Duration.ofHours(1),
                        OnUnconfirmed.FAIL,
                        Map.of(Lane.TRANSACTIONAL, retry, Lane.MARKETING, retry, Lane.BULK, retry),
                        Duration.ofSeconds(15),
                        Duration.ofSeconds(5),
                        Duration.ofSeconds(10),
                        DeliverySettings.DEFAULTS.guard()));
        assertThat(config.hooks()).containsOnlyKeys("primary");
        assertThat(config.hooks().get("primary")).isInstanceOf(SendGridHook.class);
        assertThat(config.publicUrl()).hasToString("https://mail.example.com");
        assertThat(config.redis())
                .isEqualTo(new RedisAddress(
                        List.of(new Server("cache", 6380)),
                        new RedisAddress.Login(true, "", new Secret("p@ss")),
                        2,
                        Certificates.NONE,
                        null));
        // The hash code of an object may hold any digits.
        assertThat(config.toString().replaceAll("@\\p{XDigit}{6,8}\\b", ""))
                .doesNotContain("SG.hidden", "007", "p%40ss");
    }

    @ParameterizedTest
    @CsvSource({
        "0.0.0.0, http://127.0.0.1:8470, [127.0.0.1]",
        "::, http://127.0.0.1:8470, [127.0.0.1]",
        "[::1], http://[::1]:8470, [IPv6:::1]",
        "Mail.Example.com, http://mail.example.com:8470, mail.example.com"
    })
    void thePublicUrlAndHeloFollowTheHost(String host, String url, String helo) throws IOException {
        Config config = load("providers: [{name: a, type: smtp, host: my_relay}]", Map.of("POSTERN_HOST", host));

        assertThat(config.publicUrl()).hasToString(url);
        assertThat(config.dispatcher().providers().get(0).adapter())
                .isEqualTo(new SmtpSettings("my_relay", 587, Tls.STARTTLS, null, null, helo));
    }

    @ParameterizedTest
    @CsvSource({
        "postgresql://kim:p%40ss+w%C3%B6rd@my_db/mail, my_db, 5432, mail, kim, p@ss+wörd, prefer",
        "postgres://kim@[::1]:6543?sslmode=verify-full, ::1, 6543, kim, kim, '', verify-full",
        "postgres://db/a%20b?user=kim&password=x:y, db, 5432, a b, kim, x:y, prefer"
    })
    void aPostgresUrlIsReadAsLibpqReadsIt(
            String url, String host, int port, String database, String user, String password, String sslMode) {
        assertThat(ConfigLoader.load(null, Map.of("POSTERN_POSTGRES", url), Map.of())
                        .postgres())
                .isEqualTo(new PostgresAddress(host, port, database, user, new Secret(password), sslMode));
    }

    @Test
    void aVariableIsNeverReadAsYamlOrExpandedAgain() throws IOException {
        String value = "a: [b, \"c\"] # ${D} $1 \\\nport: 1";

        Config config = load("# ${UNSET}\nsecret: <${VALUE}>$${KEPT}$", Map.of("VALUE", value));

        assertThat(config.secret()).isEqualTo(new Secret("<" + value + ">${KEPT}$"));
        assertThat(config.port()).isEqualTo(8470);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void anyUnicodeEncodingIsReadWithOrWithoutItsMark(String encoding) throws IOException {
        for (String mark : List.of("", "\uFEFF")) {
            String yaml = mark + "port: 9\r\nsecret: sixteen or more é🎉\r\n";
            Path file = Files.write(temp.resolve("postern.yaml"), yaml.getBytes(Charset.forName(encoding)));

            Config config = ConfigLoader.load(file, Map.of(), Map.of());

            assertThat(config.port()).isEqualTo(9);
            assertThat(config.secret()).isEqualTo(new Secret("sixteen or more é🎉"));
        }
    }

    private Config load(String yaml) throws IOException {
        return load(yaml, Map.of());
    }

    private Config load(String yaml, Map<String, String> environment) throws IOException {
        return ConfigLoader.load(write(yaml), environment, Map.of());
    }

    private Path write(String yaml) throws IOException {
        return Files.writeString(temp.resolve("postern.yaml"), yaml);
    }
}

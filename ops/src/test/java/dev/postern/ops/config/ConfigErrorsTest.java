package dev.postern.ops.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.postern.core.runtime.StartupException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigErrorsTest {

    @TempDir
    Path temp;

    @Test
    void allErrorsComeAtOnceEachWithItsPlace() throws IOException {
        Path file = Files.writeString(temp.resolve("postern.yaml"), """
                prot: 25
                providers:
                  - name: relay
                    type: smtp
                    tls: startls
                  - { name: relay, type: sendgrid, api_key: ${KEY} }
                """);

        assertThatThrownBy(() -> ConfigLoader.load(file, Map.of("POSTERN_PORT", "0"), Map.of("roles", "gatway")))
                .isInstanceOf(StartupException.class)
                .hasMessage("""
                        The configuration has 7 errors:
                          POSTERN_PORT: port must be a whole number from 1 to 65535.
                          --roles: roles has an unknown value; did you mean gateway?
                          FILE, line 1: prot is unknown; did you mean port?
                          FILE, line 3: providers[0].host is required.
                          FILE, line 5: providers[0].tls has an unknown value; did you mean starttls?
                          FILE, line 6: providers[1].name is already the name of the provider on line 3.
                          FILE, line 6: providers[1].api_key needs the environment variable KEY, which is not set.\
                        """.replace("FILE", file.toString()));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            zzz: { bootstrap_servers: a }                         | zzz is unknown; the nearest valid name is
            { port: 1, port: 2 }                                  | port is already set on line 1
            port: [1]                                             | port must be a single value
            postgres:                                             | postgres has no value
            port:1                                                | the file must hold keys and values
            host: example.com:80                                  | without a scheme or a port
            host: 10.0.0.256                                      | invalid IP address
            retention: { bodies: 36h }                            | must be whole days
            retention: { bodies: 9d, messages: 8d }               | must not be longer than retention.messages
            retention: { messages: 9d, events: 8d }               | must not be shorter than retention.messages
            retention: { counters: 9d }                           | must not be shorter than retention.events
            roles: []                                             | at least one entry
            public_url: mail.example.com                          | must be a URL such as
            public_url: https://example.com/?a=b                  | without a user, query or fragment
            secret: ${A:-b}                                       | does not start a ${NAME}
            secret: “sixteen characters or more”                  | typographic quotes
            admin_key: twenty-four-characters-é                   | printable ASCII
            postgres: postgres://kim@db/mail?sslmode=requir       | did you mean require?
            postgres: postgres://db/mail                          | must name a user
            providers: []                                         | at least one entry
            providers: [{ name: a/b, type: capture }]             | letters, digits
            providers: [{ name: a, type: sendgird }]              | did you mean sendgrid?
            providers: [{ name: a, type: capture, host: b }]      | providers[0].host is unknown
            providers: [{ name: a, type: capture, burst: 5 }]     | needs a rate
            providers: [{ name: a, type: capture, timeout: 30 }]  | must be a duration
            providers: [{ name: a, type: smtp, host: b, username: c }]            | password is required
            providers: [{ name: a, type: smtp, host: b, ca_file: postern.yaml }]  | PEM certificates
            providers: [{ name: a, type: sendgrid, api_key: b, base_url: 'https://c/v3' }] | no path
            domains: { defualt: { rate: 1/s } }                   | did you mean default?
            domains: { '*.example': { rate: 1/s } }               | must be default or a domain
            domains: { a.example: 1/s }                           | must be written as { rate: 20/s }
            domains: { a.example: { rate: fast } }                | domains.a.example.rate must be a rate
            domains: { a.example: { rate: 1/s }, A.example: { rate: 2/s } } | is the same domain
            delivery: { lease: 1d }                               | must be from 1s to 10m
            delivery: { retry_min: 2m, retry_max: 1m }            | must not be less than retry_min
            providers: [{ name: a, type: capture, lanes: bluk }]  | did you mean bulk?
            providers: [{ name: a, type: capture, lanes: [] }]    | at least one entry
            providers: [{ name: a, type: capture, daily_quota: 0 }] | daily_quota must be a whole number from 1
            providers: [{ name: a, type: capture, warmup: 50 }]   | warmup must be a list
            providers: [{ name: a, type: capture, warmup: [5, 0] }] | warmup[1] must be a whole number from 1
            domains: { a.example: {} }                            | needs a rate or a concurrency
            domains: { a.example: { concurrency: 0 } }            | concurrency must be a whole number from 1
            domains: { gogle: { rate: 1/s } }                     | did you mean google?
            domains: { gmail.com: { rate: 1/s }, googlemail.com: { rate: 2/s } } | part them with domain_groups
            domains: { google: { rate: 1/s }, gmail.com: { rate: 2/s } } | the whole group google
            { domain_groups: { google: [] }, domains: { google: { rate: 1/s } } } | leaves empty
            domain_groups: { default: [a.example] }               | needs another name
            domain_groups: { Corp: [a.example] }                  | lower-case letters
            domain_groups: { a: a.example }                       | must be written as [
            domain_groups: { a: [google] }                        | a[0] must be a domain
            domain_groups: { a: { domain: [a.example] } }         | did you mean domains?
            domain_groups: { a: [x.example], b: [X.example] }     | b[0] is already in another group
            domain_groups: { a: { mx: [x.example] }, b: { mx: [x.example] } } | b.mx[0] is already in another group
            group_by_mx: maybe                                    | must be true or false
            group_by_mx: { dns_server: dns.example }              | must be an IP address
            group_by_mx: { dns_server: '127.0.0.1:0' }            | must have a port from 1
            delivery: { overflow_after: 2d }                      | must be from 0s to 1d
            delivery: { probe_interval: 0s }                      | must be from 10ms to 1h
            delivery: { lanes: { bluk: { max_age: 1d } } }        | did you mean bulk?
            delivery: { lanes: { bulk: { lease: 5s } } }          | delivery.lanes.bulk.lease is unknown
            delivery: { lanes: { bulk: { retry_min: 2m, retry_max: 1m } } } | bulk.retry_max must not be less
            delivery: { guard: { bounces: { slow: 0.05 } } }      | must be a percentage
            delivery: { guard: { bounces: { pause: 101% } } }     | must be a percentage
            delivery: { guard: { bounces: { slow: 20% } } }       | bounces.pause must not be less than slow
            providers: &self [*self]                              | providers[0] must be written as
            """)
    void aMistakeIsNamed(String yaml, String reason) throws IOException {
        assertThat(refusal(yaml)).contains("postern.yaml, line 1: ", reason).hasLineCount(1);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "secret: hunter2",
                "admin_key: hunter2",
                "port: hunter2",
                "hunter2",
                "secret: \"hunter2",
                "secret: *hunter2",
                "secret: !hunter2 and sixteen more characters",
                "secret: !hunter2!x y",
                "secret: \"\\Uhunter2x\"",
                "secret: a: hunter2",
                "postgres: postgres://kim:12/hunter2@db/mail",
                "postgres: postgres://kim:%hunter2@db/mail",
                "postgres: postgres://kim:a@hunter2@db/mail",
                "redis: redis://:a hunter2@cache",
                "providers: [{ name: a, type: sendgrid, api_key:hunter2 }]",
                "providers: [{ name: a, type: sendgrid, api_key: b, webhook_secret: hunter2 }]",
                "providers: [{ name: a, type: smtp, host: b, username: c, password: d,hunter2 }]"
            })
    void noErrorQuotesASecret(String yaml) throws IOException {
        assertThat(refusal(yaml)).contains("line 1").doesNotContain("hunter2");
    }

    @Test
    void aFileThatIsNotYamlIsRefusedWithItsLine() throws IOException {
        assertThat(refusal("delivery:\n\tlease: 5s")).contains("line 2", "spaces, not tabs");
        assertThat(refusal("port: 1\nhost:\u00A0a\nroles: gateway")).contains("line 2 holds a no-break space");
        assertThat(refusal("port: 1\n---\nport: 2")).contains("line 2", "one document");
        assertThat(refusal("port: 1\nhost: \u0007")).contains("line 2", "control characters");
        assertThat(refusal("port: 1\n# café\n".getBytes(ISO_8859_1))).contains("line 2", "save the file as UTF-8");
    }

    @Test
    void sizeDepthAliasesAndTheReportAreBounded() throws IOException {
        assertThat(refusal("#".repeat(2 << 20))).contains("larger than 1 MiB");
        assertThat(refusal("[".repeat(100_000))).contains("nested more than");
        assertThat(refusal("a: &a [1]\nb: [" + "*a, ".repeat(2000) + "]")).contains("aliases");
        assertThat(refusal("providers: [" + "1, ".repeat(2000) + "]")).hasLineCount(51);
    }

    @Test
    void aWarmUpLastsAtMostAYear() throws IOException {
        assertThat(refusal("providers: [{ name: a, type: capture, warmup: [" + "1, ".repeat(366) + "] }]"))
                .contains("at most 365 days");
    }

    @ParameterizedTest
    @CsvSource({
        "POSTERN_PROT, POSTERN_PORT",
        "POSTERN_POSTGRESS, POSTERN_POSTGRES",
        "POSTERN_REDIS_URL, POSTERN_REDIS",
        "POSTERN_ADMINKEY, POSTERN_ADMIN_KEY",
        "POSTERN_CONFG, POSTERN_CONFIG"
    })
    void aMisspeltVariableIsNotPassedOver(String typed, String meant) {
        assertThatThrownBy(() -> ConfigLoader.load(null, Map.of(typed, "hunter2"), Map.of()))
                .hasMessage("%s: this variable is unknown; did you mean %s?", typed, meant);
    }

    @Test
    void variablesThatTheFileOrOtherProgramsReadAreNoMistakes() throws IOException {
        Path file = Files.writeString(temp.resolve("postern.yaml"), "host: ${POSTERN_HOSTS}");
        Map<String, String> environment = Stream.of(
                        "HOSTS", "KEY", "URL", "JAVA_OPTS", "LOG_LEVEL", "SERVICE_HOST", "REDIS_PORT")
                .collect(toMap(name -> "POSTERN_" + name, name -> "a.example"));

        assertThat(ConfigLoader.load(file, environment, Map.of()).host()).isEqualTo("a.example");
    }

    @Test
    void aMissingFileIsNamed() {
        assertThatThrownBy(() -> ConfigLoader.load(temp.resolve("gone.yaml"), Map.of(), Map.of()))
                .hasMessageEndingWith("gone.yaml does not exist.");
    }

    private String refusal(String yaml) throws IOException {
        return refusal(yaml.getBytes(UTF_8));
    }

    private String refusal(byte[] yaml) throws IOException {
        Path file = Files.write(temp.resolve("postern.yaml"), yaml);
        StartupException refusal =
                catchThrowableOfType(StartupException.class, () -> ConfigLoader.load(file, Map.of(), Map.of()));
        assertThat(refusal).hasNoCause();
        return refusal.getMessage();
    }
}

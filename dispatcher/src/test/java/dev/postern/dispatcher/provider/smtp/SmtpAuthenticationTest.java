package dev.postern.dispatcher.provider.smtp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.postern.core.runtime.Secret;
import dev.postern.dispatcher.provider.Outcome.Fault;
import dev.postern.dispatcher.provider.smtp.SmtpSettings.Login;
import java.util.Base64;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SmtpAuthenticationTest extends RelayFixture {

    private static final String PLAIN_RESPONSE = base64("\0user\0pässword");

    @BeforeEach
    void haveALogin() {
        login = new Login("user", new Secret("pässword"));
        relay.offering("AUTH LOGIN PLAIN");
    }

    @Test
    void plainIsPreferred() {
        assertAccepted(send());
        assertThat(relay.commands).contains("AUTH PLAIN " + PLAIN_RESPONSE);
    }

    @Test
    void aResponseTooLongForACommandWaitsForTheChallenge() {
        login = new Login("user", new Secret("p".repeat(400)));
        relay.on("AUTH", "334 ");

        assertAccepted(send());
        assertThat(relay.commands).containsSequence("AUTH PLAIN", base64("\0user\0" + "p".repeat(400)));
    }

    @Test
    void loginIsUsedWhereThereIsNothingElse() {
        relay.offering("AUTH=LOGIN").on("AUTH", "334 VXNlcm5hbWU6").on(base64("user"), "334 UGFzc3dvcmQ6");

        assertAccepted(send());
        assertThat(relay.commands).containsSequence("AUTH LOGIN", base64("user"), base64("pässword"));
    }

    @Test
    void badCredentialsAreAFaultThatDoesNotRepeatThem() {
        relay.on("AUTH", "535 5.7.8 refused " + PLAIN_RESPONSE + " pässword");

        assertThat(send()).isEqualTo(new Fault("AUTH failed: 535 5.7.8 refused **** ****"));
    }

    @Test
    void aRelayWithNoMechanismOfOursGetsNoMail() {
        relay.offering("AUTH XOAUTH2");

        assertOutcome(send(), Fault.class, "neither PLAIN nor LOGIN");
        assertThat(relay.verbs()).containsExactly("EHLO", "QUIT");
    }

    private static String base64(String text) {
        return Base64.getEncoder().encodeToString(text.getBytes(UTF_8));
    }
}

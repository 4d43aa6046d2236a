package dev.postern.dispatcher.render;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postern.core.message.Email;
import dev.postern.core.message.Lane;
import dev.postern.core.message.Origin;
import dev.postern.core.message.Track;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UnsubscribingTest {
    private static final String LIST = "List-Unsubscribe";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            <{{unsubscribe_url}}>                            | <URL>
            {{ unsubscribe_url }}                            | <URL>
            <mailto:a@example.com>, <{{{unsubscribe_url}}}>  | <mailto:a@example.com>, <URL>
            {{unsubscribe_url}},<mailto:a@example.com>       | <URL>,<mailto:a@example.com>
            <mailto:a@example.com?body={{unsubscribe_url}}>  | <URL>, <mailto:a@example.com?body=URL>
            """)
    void theTagInASendersHeaderBecomesTheOneClickLink(String given, String expected) {
        Email sent = render(Lane.BULK, given);

        assertThat(sent.headers())
                .isEqualTo(Map.of(
                        LIST,
                        expected.replace("URL", sent.text()),
                        "List-Unsubscribe-Post",
                        "List-Unsubscribe=One-Click"));
    }

    @Test
    void besideTheSendersOwnWebAddressItIsFilledInAndNothingIsAdded() {
        Email sent = render(Lane.MARKETING, "<https://example.com/leave>, <{{unsubscribe_url}}>");

        assertThat(sent.headers()).isEqualTo(Map.of(LIST, "<https://example.com/leave>, <" + sent.text() + ">"));
    }

    @Test
    void inTransactionalMailItIsTextLikeAnyOther() {
        assertThat(render(Lane.TRANSACTIONAL, "<{{unsubscribe_url}}>").headers())
                .isEqualTo(Map.of(LIST, "<{{unsubscribe_url}}>"));
    }

    /** Its text is the recipient's URL. */
    private static Email render(Lane lane, String header) {
        Email email = Rendering.email(null, Email.UNSUBSCRIBE_URL, new Track(false, false));
        return Rendering.RENDERER.render(
                Rendering.ID,
                new Origin(7, lane, Origin.NO_CAMPAIGN),
                "primary",
                email.withHeaders(Map.of(LIST, header)));
    }
}

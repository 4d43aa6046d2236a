package dev.postern.benchmarks.micro;

import dev.postern.benchmarks.load.Mail;
import dev.postern.core.message.Address;
import dev.postern.core.message.Email;
import dev.postern.core.message.Track;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** {@link Mail} as Postern holds it once it is parsed. */
final class UsualEmail {

    private UsualEmail() {}

    static Email of(int kilobytes, @Nullable String text, Track track) {
        return new Email(
                Address.parse(Mail.SENDER),
                List.of(Address.parse("kim@example.com")),
                List.of(),
                List.of(),
                List.of(),
                Mail.SUBJECT,
                Mail.ofKilobytes(kilobytes).html(),
                text,
                List.of(),
                Map.of(),
                List.of(),
                Map.of(),
                track,
                Map.of());
    }
}

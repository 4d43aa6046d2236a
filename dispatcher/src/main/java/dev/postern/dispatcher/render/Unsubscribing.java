package dev.postern.dispatcher.render;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.postern.core.message.Email;
import dev.postern.core.message.Lane;
import dev.postern.core.message.Tailoring;
import dev.postern.core.message.UnsubscribeTag;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Puts a recipient's unsubscribe URL where a message has a place for it, and into the headers of RFC 8058. */
final class Unsubscribing {

    private static final String LIST = "List-Unsubscribe";
    private static final String POST = "List-Unsubscribe-Post";

    /** The place as an entry of the header's list, where it lacks its angle brackets. */
    private static final Pattern BARE_PLACE = Pattern.compile("(?<![^\\s,])" + Email.UNSUBSCRIBE_URL + "(?![^\\s,])");

    private Unsubscribing() {}

    static Email apply(Email stored, Lane lane, TrackingUrls urls) {
        boolean list = lane != Lane.TRANSACTIONAL;
        Email email = list ? markMime(stored) : stored;
        if (!list && !hasPlace(email.html()) && !hasPlace(email.text())) {
            return email;
        }
        String url = urls.unsubscribe(email.recipients().get(0).key());
        Email filled = email.withBodies(fill(email.html(), HtmlTracking.escape(url)), fill(email.text(), url));
        return list
                ? filled.withHeaders(headers(email.headers(), url)).withTailoring(tailoring(email.tailoring(), url))
                : filled;
    }

    /** Other mail is marked when it is accepted. MIME is stored as it came. */
    private static Email markMime(Email email) {
        return email.mime() == null || email.mime().signed() ? email : UnsubscribeTag.mark(email);
    }

    private static boolean hasPlace(@Nullable String body) {
        return body != null && body.contains(Email.UNSUBSCRIBE_URL);
    }

    private static @Nullable String fill(@Nullable String body, String url) {
        return body == null ? null : body.replace(Email.UNSUBSCRIBE_URL, url);
    }

    /** A sender who names a web address of their own keeps their own list, and gets no second one. A mailto stays beside ours. */
    private static Map<String, String> headers(Map<String, String> given, String url) {
        Map<String, String> headers = new LinkedHashMap<>();
        String ours = '<' + url + '>';
        String ways = ours;
        for (Map.Entry<String, String> header : given.entrySet()) {
            if (header.getKey().equalsIgnoreCase(LIST)) {
                String theirs = BARE_PLACE
                        .matcher(UnsubscribeTag.mark(header.getValue()))
                        .replaceAll("<$0>")
                        .replace(Email.UNSUBSCRIBE_URL, url);
                if (header.getValue().toLowerCase(Locale.ROOT).contains("<http")) {
                    Map<String, String> own = new LinkedHashMap<>(given);
                    own.put(header.getKey(), theirs);
                    return own;
                }
                ways = theirs.contains(ours) ? theirs : ours + ", " + theirs;
            } else if (!header.getKey().equalsIgnoreCase(POST)) {
                headers.put(header.getKey(), header.getValue());
            }
        }
        headers.put(LIST, ways);
        headers.put(POST, "List-Unsubscribe=One-Click");
        return headers;
    }

    private static Map<String, Tailoring> tailoring(Map<String, Tailoring> given, String url) {
        if (given.isEmpty()) {
            return given;
        }
        ObjectNode variable = JsonNodeFactory.instance.objectNode().put(UnsubscribeTag.VARIABLE, url);
        Map<String, Tailoring> tailoring = new LinkedHashMap<>(given);
        tailoring.replaceAll((provider, own) -> own.template() == null
                ? own
                : new Tailoring(own.template(), Tailoring.merge(own.data(), variable), own.options()));
        return tailoring;
    }
}

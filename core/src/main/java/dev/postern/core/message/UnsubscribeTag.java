package dev.postern.core.message;

import java.util.regex.Pattern;

/** How a sender asks for the recipient's unsubscribe URL in text that is no template. */
public final class UnsubscribeTag {

    public static final String VARIABLE = "unsubscribe_url";

    private static final Pattern TAG = Pattern.compile("\\{{2,3} {0,4}" + VARIABLE + " {0,4}\\}{2,3}");

    private UnsubscribeTag() {}

    /** Puts {@link Email#UNSUBSCRIBE_URL} in the place of each tag. */
    public static String mark(String text) {
        return text.contains(VARIABLE) ? TAG.matcher(text).replaceAll(Email.UNSUBSCRIBE_URL) : text;
    }

    /** The same for both bodies. */
    public static Email mark(Email email) {
        String html = email.html();
        String text = email.text();
        return email.withBodies(html == null ? null : mark(html), text == null ? null : mark(text));
    }
}

package dev.postern.core.event;

import dev.postern.core.message.Text;
import java.util.HexFormat;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The name under which a click's target is counted, which leaves out what differs from one recipient to the next: the
 * query and the fragment go, and a path segment that looks like an address, a number or a token becomes {@code *}.
 */
public final class LinkName {

    /** Keeps the name, of whatever characters, within what an index entry can hold. */
    private static final int MAX_CHARS = 400;

    /** Up to this length a segment is a version or a month, and no key of a person. */
    private static final int SHORT_SEGMENT = 2;

    /** From this length on, a run of letters in both cases is a token and no word. */
    private static final int LONG_SEGMENT = 20;

    private static final int SHORTEST_WORD = 3;

    private LinkName() {}

    public static @Nullable String of(@Nullable String url) {
        if (url == null) {
            return null;
        }
        String bare = before('?', before('#', url));
        int slash = bare.indexOf('/', bare.indexOf("//") + 2);
        if (slash < 0) {
            return Text.clean(bare + '/', MAX_CHARS);
        }
        StringBuilder name = new StringBuilder(bare.length()).append(bare, 0, slash);
        for (String segment : bare.substring(slash + 1).split("/", -1)) {
            name.append('/').append(isPersonal(segment) ? "*" : segment);
        }
        return name.length() > MAX_CHARS ? Text.clean(name.toString(), MAX_CHARS) : name.toString();
    }

    private static String before(char mark, String text) {
        int index = text.indexOf(mark);
        return index < 0 ? text : text.substring(0, index);
    }

    private static boolean isPersonal(String segment) {
        if (segment.contains("@") || segment.contains("%40")) {
            return true;
        }
        boolean digits = false;
        boolean upper = false;
        boolean lower = false;
        for (int i = 0; i < segment.length(); i++) {
            char c = segment.charAt(i);
            if (c == '%') {
                i += 2;
            }
            digits |= Character.isDigit(c);
            upper |= Character.isUpperCase(c);
            lower |= Character.isLowerCase(c);
        }
        if (digits) {
            return segment.length() > SHORT_SEGMENT && (upper || !isTitle(segment));
        }
        return upper && lower && segment.length() >= LONG_SEGMENT && !segment.contains("-") && !segment.contains("_");
    }

    /** Two words or more, as in {@code top-10-tips}. With one, as in {@code order-1234}, the number is what it names. */
    private static boolean isTitle(String segment) {
        return Stream.of(segment.replace('_', '-').replace('.', '-').split("-", -1))
                        .filter(LinkName::isWord)
                        .count()
                >= 2;
    }

    private static boolean isWord(String part) {
        return part.length() >= SHORTEST_WORD
                && part.chars().allMatch(Character::isLetter)
                && !part.chars().allMatch(HexFormat::isHexDigit);
    }
}

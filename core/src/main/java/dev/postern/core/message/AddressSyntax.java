package dev.postern.core.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.ibm.icu.text.IDNA;
import java.util.Locale;
import java.util.regex.Pattern;

/** The mailbox grammar of RFC 5321, with the UTF-8 of RFC 6531 and without address literals. */
public final class AddressSyntax {

    static final int MAX_OCTETS = 254;

    private static final int MAX_LOCAL_OCTETS = 64;
    private static final int MAX_LABEL_OCTETS = 63;
    private static final String ATOM_SYMBOLS = "!#$%&'*+-/=?^_`{|}~";
    private static final Pattern QUOTED_LOCAL = Pattern.compile("\"(?:[ !#-;=?-\\[\\]-~]|\\\\[\"\\\\])++\"");
    private static final Pattern LEADING_ADDRESS = Pattern.compile("<[^<>@]++@[^<>]++>|^[^\\s@]++@[^\\s,;]++\\s*+[,;]");

    private AddressSyntax() {}

    /**
     * A domain in lower case and Punycode.
     *
     * @throws IllegalArgumentException if it is no host name
     */
    public static String domain(String text) {
        String domain = Text.isAscii(text) ? text.toLowerCase(Locale.ROOT) : Punycode.encode(text);
        if (domain.length() >= MAX_OCTETS || !isHostName(domain)) {
            throw new IllegalArgumentException("has an invalid domain");
        }
        return domain;
    }

    static String canonical(String email) {
        int at = email.lastIndexOf('@');
        if (at <= 0 || at == email.length() - 1) {
            throw new IllegalArgumentException("is not an email address");
        }
        String local = withoutNeedlessQuotes(email.substring(0, at));
        int localOctets = local.getBytes(UTF_8).length;
        if (!isDotAtom(local) && !QUOTED_LOCAL.matcher(local).matches()) {
            throw new IllegalArgumentException(
                    startsWithAddress(email) ? "holds more than one address; give a list" : "is not an email address");
        }
        if (localOctets > MAX_LOCAL_OCTETS) {
            throw new IllegalArgumentException("has more than " + MAX_LOCAL_OCTETS + " bytes before the @");
        }
        String domain = domain(email.substring(at + 1));
        if (localOctets + 1 + domain.length() > MAX_OCTETS) {
            throw new IllegalArgumentException("is longer than " + MAX_OCTETS + " bytes");
        }
        return local + '@' + domain;
    }

    /** Whether what should be a name, or a single address, is the start of a list of addresses. */
    static boolean startsWithAddress(String text) {
        return text.indexOf('@') >= 0 && LEADING_ADDRESS.matcher(text).find();
    }

    /** Quotes do not make another mailbox (RFC 5321, section 4.1.2), so they must not get past a suppression. */
    private static String withoutNeedlessQuotes(String local) {
        boolean quoted = local.length() > 2 && local.startsWith("\"") && local.endsWith("\"");
        String inner = quoted ? local.substring(1, local.length() - 1) : local;
        return quoted && isDotAtom(inner) ? inner : local;
    }

    private static boolean isDotAtom(String local) {
        char previous = '.';
        for (int i = 0; i < local.length(); i++) {
            char c = local.charAt(i);
            if (c == '.' ? previous == '.' : !isAtomCharacter(c)) {
                return false;
            }
            previous = c;
        }
        return previous != '.';
    }

    private static boolean isAtomCharacter(char c) {
        if (c < 0x80) {
            return Character.isLetterOrDigit(c) || ATOM_SYMBOLS.indexOf(c) >= 0;
        }
        // Invisible characters come from copy and paste, and would name a mailbox that nobody meant.
        return !Character.isSpaceChar(c) && Character.getType(c) != Character.FORMAT;
    }

    private static boolean isHostName(String domain) {
        int label = 0;
        char previous = '.';
        for (int i = 0; i < domain.length(); i++) {
            char c = domain.charAt(i);
            label = c == '.' ? 0 : label + 1;
            boolean valid = switch (c) {
                case '.' -> previous != '.' && previous != '-';
                case '-' -> previous != '.';
                default -> Character.isLetterOrDigit(c);
            };
            if (!valid || label > MAX_LABEL_OCTETS) {
                return false;
            }
            previous = c;
        }
        return previous != '.' && previous != '-';
    }

    /** IDNA2008. The JDK's older rules turn {@code straße.de} into {@code strasse.de}, which somebody else may own. */
    private static final class Punycode {

        private static final IDNA RULES =
                IDNA.getUTS46Instance(IDNA.NONTRANSITIONAL_TO_ASCII | IDNA.CHECK_BIDI | IDNA.CHECK_CONTEXTJ);

        static String encode(String domain) {
            if (domain.length() >= MAX_OCTETS) {
                return "";
            }
            IDNA.Info info = new IDNA.Info();
            String ascii = RULES.nameToASCII(domain, new StringBuilder(), info).toString();
            return info.hasErrors() ? "" : ascii;
        }
    }
}

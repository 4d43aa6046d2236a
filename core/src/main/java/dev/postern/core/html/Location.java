package dev.postern.core.html;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.postern.core.message.AddressSyntax;
import dev.postern.core.message.Text;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * Spells a link as a {@code Location} header that takes a browser where the link itself would have. It does those steps
 * of the WHATWG URL parser that a header needs, and leaves the rest to the browser.
 */
public final class Location {

    private static final HexFormat PERCENT = HexFormat.of().withPrefix("%").withUpperCase();

    private Location() {}

    /** The link in visible ASCII, or null unless it is an absolute http or https URL with a plausible host. */
    public static @Nullable String of(String link) {
        String url = link.trim().replace("\t", "").replace("\n", "").replace("\r", "");
        int authority = Ascii.hasAt(url, 0, "https://") ? 8 : Ascii.hasAt(url, 0, "http://") ? 7 : -1;
        if (authority < 0) {
            return null;
        }
        int path = authority;
        while (path < url.length() && !endsAuthority(url.charAt(path))) {
            path++;
        }
        int host = Math.max(authority, url.lastIndexOf('@', path - 1) + 1);
        int port = path;
        while (port > host && Ascii.isDigit(url.charAt(port - 1))) {
            port--;
        }
        int hostEnd = port > host && url.charAt(port - 1) == ':' ? port - 1 : path;
        String asciiHost = asciiHost(url.substring(host, hostEnd));
        return asciiHost == null ? null : encode(url.substring(0, host)) + asciiHost + encode(url.substring(hostEnd));
    }

    private static boolean endsAuthority(char c) {
        return c == '/' || c == '\\' || c == '?' || c == '#';
    }

    private static @Nullable String asciiHost(String host) {
        if (!Text.isAscii(host)) {
            try {
                return AddressSyntax.domain(host);
            } catch (IllegalArgumentException invalid) {
                return null;
            }
        }
        // Wider than a mail domain: browsers also take underscores, a final dot and IPv6 literals.
        String symbols = host.startsWith("[") && host.endsWith("]") ? "[]:." : ".-_";
        for (int i = 0; i < host.length(); i++) {
            if (!Ascii.isLetterOrDigit(host.charAt(i)) && symbols.indexOf(host.charAt(i)) < 0) {
                return null;
            }
        }
        return host.isEmpty() ? null : host;
    }

    /** A percent sign is never encoded, so nothing is encoded twice. */
    private static String encode(String part) {
        int plain = 0;
        while (plain < part.length() && isKept(part.charAt(plain)) && part.charAt(plain) != '\\') {
            plain++;
        }
        if (plain == part.length()) {
            return part;
        }
        StringBuilder encoded = new StringBuilder(part.length() + 16);
        boolean inPath = true;
        for (byte octet : part.getBytes(UTF_8)) {
            char c = (char) (octet & 0xFF);
            inPath &= c != '?' && c != '#';
            if (isKept(c)) {
                encoded.append(inPath && c == '\\' ? '/' : c);
            } else {
                PERCENT.formatHex(encoded, new byte[] {octet});
            }
        }
        return encoded.toString();
    }

    private static boolean isKept(char c) {
        return c > ' ' && c <= '~' && c != '"' && c != '<' && c != '>';
    }
}

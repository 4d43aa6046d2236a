package dev.postern.dispatcher.provider.ses;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.postern.core.runtime.HmacAlgorithm;
import dev.postern.core.runtime.Secret;
import dev.postern.core.runtime.Sha256;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** AWS Signature Version 4, for requests without a query. Any thread may sign. */
final class SigV4 {

    private static final String ALGORITHM = "AWS4-HMAC-SHA256";
    private static final Pattern SPACES = Pattern.compile(" {2,}");
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

    private final AwsCredentials credentials;
    private final String region;
    private final String service;

    /** Deriving it costs four times as much as a signature, and it lasts a day. */
    private volatile @Nullable DayKey latest;

    SigV4(AwsCredentials credentials, String region, String service) {
        this.credentials = credentials;
        this.region = region;
        this.service = service;
    }

    /**
     * Signs a request.
     *
     * @param path holds no character that needs escaping
     * @param headers those to sign, {@code Host} among them, exactly as they will be sent
     * @return the same with names in lower case, and the time, the session token and the signature
     */
    Map<String, String> sign(String method, String path, Map<String, String> headers, byte[] body, Instant now) {
        String time = TIME.format(now);
        SortedMap<String, String> signed = new TreeMap<>();
        headers.forEach((name, value) -> signed.put(name.toLowerCase(Locale.ROOT), value));
        signed.put("x-amz-date", time);
        Secret token = credentials.sessionToken();
        if (token != null) {
            signed.put("x-amz-security-token", token.reveal());
        }
        String names = String.join(";", signed.keySet());
        String request = String.join("\n", method, path, "", canonical(signed), names, sha256(body));
        DayKey key = keyOf(time.substring(0, time.indexOf('T')));
        String statement = String.join("\n", ALGORITHM, time, key.scope(), sha256(request.getBytes(UTF_8)));
        signed.put(
                "authorization",
                ALGORITHM + " Credential=" + credentials.accessKeyId() + "/" + key.scope() + ", SignedHeaders=" + names
                        + ", Signature=" + HexFormat.of().formatHex(hmac(key.key(), statement)));
        return signed;
    }

    private static String canonical(SortedMap<String, String> headers) {
        StringBuilder lines = new StringBuilder();
        headers.forEach((name, value) -> lines.append(name)
                .append(':')
                .append(SPACES.matcher(value.strip()).replaceAll(" "))
                .append('\n'));
        return lines.toString();
    }

    private DayKey keyOf(String day) {
        DayKey known = latest;
        if (known != null && known.scope().startsWith(day)) {
            return known;
        }
        List<String> scope = List.of(day, region, service, "aws4_request");
        byte[] key = ("AWS4" + credentials.secretAccessKey().reveal()).getBytes(UTF_8);
        for (String part : scope) {
            key = hmac(key, part);
        }
        DayKey derived = new DayKey(String.join("/", scope), key);
        latest = derived;
        return derived;
    }

    private static byte[] hmac(byte[] key, String text) {
        return HmacAlgorithm.SHA256.start(key).doFinal(text.getBytes(UTF_8));
    }

    private static String sha256(byte[] bytes) {
        return HexFormat.of().formatHex(Sha256.start().digest(bytes));
    }

    @SuppressWarnings("ArrayRecordComponent")
    private record DayKey(String scope, byte[] key) {}
}

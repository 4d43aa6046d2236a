package dev.postern.core.store;

import static java.util.Objects.requireNonNullElse;

import java.io.InterruptedIOException;
import java.net.ConnectException;
import java.net.UnknownHostException;
import java.security.cert.CertificateException;
import java.security.cert.CertificateExpiredException;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;

/** Says why a store could not be used and what to do, in words that follow "Cannot use Postgres at host:port: ". */
public final class Diagnosis {

    private static final int DEEPEST_CAUSE = 10;
    private static final String WRONG_NAME =
            "its certificate is for another host; connect by a name or address that the certificate lists";
    private static final String SILENT = "it does not answer in time; check the host, the port and any firewall";

    private final List<Throwable> causes;
    private final String words;

    public Diagnosis(Throwable failure) {
        causes = Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(DEEPEST_CAUSE)
                .toList();
        words = causes.stream().map(Throwable::getMessage).map(String::valueOf).collect(Collectors.joining("\n"));
    }

    public String ofPostgres() {
        String state = causes.get(0) instanceof SQLException refusal ? refusal.getSQLState() : "";
        if (says("does not support SSL")) {
            return "it does not offer TLS; turn on `ssl` there, or lower sslmode";
        }
        if (says("requires a valid client certificate") || says("certificate authentication failed")) {
            return "it wants a client certificate for this user; name one with sslcert and sslkey";
        }
        if (says("pg_hba.conf") && says("no encryption")) {
            return "its pg_hba.conf does not admit this user from here without TLS; use sslmode=require, or add a line";
        }
        if (says("pg_hba.conf")) {
            return "its pg_hba.conf does not admit this user from here; add a line for it";
        }
        if ("28P01".equals(state) || says("authentication failed") || says("no password was provided")) {
            return "it refuses this user and password";
        }
        if ("3D000".equals(state) || says("no such database")) {
            return "it has no such database; create it, or correct the name";
        }
        if ("53300".equals(state)) {
            return "it has no connection to spare; raise max_connections, or the user's limit";
        }
        return ofNetwork("sslrootcert", "sslcert and sslkey")
                .orElseGet(() -> firstLine(causes.get(0)).replaceFirst("^FATAL: ", ""));
    }

    String ofRedis(boolean tls) {
        if (says("WRONGPASS") || says("AUTH <password> called without")) {
            return "it refuses this user and password";
        }
        if (says("NOAUTH")) {
            return "it wants a password";
        }
        if (says("NOPERM") || says("user executing the script") || says("ACL failure")) {
            return "this user's ACL must allow ~postern:* +@connection +@scripting +@read +@write +time";
        }
        if (says("READONLY")) {
            return "it is a read-only replica; name the master, or its sentinels";
        }
        Optional<String> network = ofNetwork("cacert", "cert and key");
        if (tls && network.filter(SILENT::equals).isPresent()) {
            return SILENT + ", and that it speaks TLS";
        }
        if (network.isEmpty() && (says("CONNECTION_CLOSED") || says("reset") || says("Connection is closed"))) {
            return "it closes the connection; "
                    + (tls ? "if it wants a client certificate, name one with cert and key" : "for TLS, use rediss://");
        }
        return network.orElseGet(() -> firstLine(causes.get(causes.size() - 1)));
    }

    /** Whether the settings are at fault, so that waiting will not help. */
    boolean isRefusalByRedis() {
        return has(CertificateException.class)
                || Stream.of(
                                "WRONGPASS",
                                "NOAUTH",
                                "NOPERM",
                                "ERR ",
                                "DENIED",
                                "fatal alert",
                                RedisDialer.UNKNOWN_MASTER)
                        .anyMatch(this::says);
    }

    private Optional<String> ofNetwork(String authorities, String identity) {
        String reason = null;
        if (has(UnknownHostException.class)) {
            reason = "its name does not resolve";
        } else if (has(TimeoutException.class) || has(InterruptedIOException.class) || says("timed out")) {
            reason = SILENT;
        } else if (has(ConnectException.class)) {
            reason = "nothing listens there; check the host and the port, and that it is running";
        } else if (has(CertificateExpiredException.class)) {
            reason = "its certificate has expired";
        } else if (says("No subject alternative") || says("No name matching") || says("hostnameverifier")) {
            reason = WRONG_NAME;
        } else if (has(CertificateException.class)) {
            reason = "its certificate is not signed by a trusted authority; name that one's file with " + authorities;
        } else if (has(SSLException.class) && (says("certificate") || says("unknown_ca"))) {
            reason = "it wants a client certificate that it trusts; name one with " + identity;
        }
        return Optional.ofNullable(reason);
    }

    private boolean has(Class<? extends Throwable> type) {
        return causes.stream().anyMatch(type::isInstance);
    }

    private boolean says(String text) {
        return words.contains(text);
    }

    private static String firstLine(Throwable failure) {
        String message = requireNonNullElse(failure.getMessage(), failure.toString());
        return message.lines().findFirst().orElse("").replaceFirst("\\.$", "");
    }
}

package dev.postern.benchmarks.harness;

import com.sun.security.auth.module.UnixSystem;
import dev.postern.benchmarks.load.Loopback;
import dev.postern.benchmarks.load.Protocol;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * A private instance of the Postfix that is installed: its own configuration, queue and data, on loopback alone, and
 * with no way out but the sink. Of the system's instance it reads and changes nothing.
 */
public final class Postfix {

    /** Each client has an {@code smtpd} and a {@code cleanup} to itself. */
    public static final int CLIENTS = 16;

    private static final int DELIVERIES = 16;

    /** Where Debian and Red Hat keep it. */
    private static final List<Path> MASTERS =
            List.of(Path.of("/usr/lib/postfix/sbin/master"), Path.of("/usr/libexec/postfix/master"));

    private static final String OWNER = "postfix";
    private static final List<String> OWNED = List.of(
            "active",
            "bounce",
            "corrupt",
            "data",
            "defer",
            "deferred",
            "flush",
            "hold",
            "incoming",
            "private",
            "public",
            "trace");

    // The data directory is relative to the queue, since its owner may not pass through the directories above.
    // On loopback, a new connection costs less than passing one through the cache's daemon.
    private static final String MAIN_CF = """
            compatibility_level = 3.6
            queue_directory = %s
            data_directory = data
            maillog_file = /dev/stdout
            myhostname = postfix.example
            inet_interfaces = %2$s
            inet_protocols = ipv4
            mynetworks = %2$s/32

            mydestination =
            alias_maps =
            local_recipient_maps =
            local_header_rewrite_clients =
            relayhost = [%2$s]:%3$d
            smtp_dns_support_level = disabled
            smtp_host_lookup = native
            smtpd_peername_lookup = no

            in_flow_delay = 0
            max_use = 1000000
            smtpd_client_connection_count_limit = 0
            smtp_connection_cache_on_demand = no
            initial_destination_concurrency = %4$d
            default_destination_concurrency_limit = %4$d
            """;

    private static final String MASTER_CF = """
            %s:%d inet n - n - - smtpd
            cleanup unix n - n - 0 cleanup
            qmgr unix n - n 300 1 qmgr
            rewrite unix - - n - - trivial-rewrite
            smtp unix - - n - - smtp
            bounce unix - - n - 0 bounce
            defer unix - - n - 0 bounce
            retry unix - - n - - error
            proxymap unix - - n - - proxymap
            postlog unix-dgram n - n - 1 postlogd
            """;

    private Postfix() {}

    /** Why it cannot be started here, if it cannot. */
    public static Optional<String> obstacle() {
        if (master().isEmpty()) {
            return Optional.of("Postfix is not installed");
        }
        return new UnixSystem().getUid() == 0 ? Optional.empty() : Optional.of("only root can start Postfix");
    }

    /** Lays out an instance, and gives the program that runs it in the foreground and takes its daemons along on SIGTERM. */
    static ProcessBuilder prepare(Path home, int port, int sinkPort) throws IOException {
        Path queue = home.resolve("queue");
        Files.createDirectories(queue.resolve("pid"));
        Files.setPosixFilePermissions(queue, PosixFilePermissions.fromString("rwxr-xr-x"));
        UserPrincipal owner =
                home.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName(OWNER);
        for (String name : OWNED) {
            Files.setOwner(Files.createDirectory(queue.resolve(name)), owner);
        }
        write(home.resolve("main.cf"), MAIN_CF.formatted(queue, Loopback.HOST, sinkPort, DELIVERIES));
        write(home.resolve("master.cf"), MASTER_CF.formatted(Loopback.HOST, port));
        return new ProcessBuilder(master().orElseThrow().toString(), "-c", home.toString(), "-s");
    }

    static boolean greets(int port) {
        try {
            Protocol.SMTP.connect(port).close();
            return true;
        } catch (IOException notListening) {
            return false;
        }
    }

    private static Optional<Path> master() {
        return MASTERS.stream().filter(Files::isExecutable).findFirst();
    }

    /** Dated back, since a daemon waits for a configuration that has only just changed to cool down. */
    private static void write(Path file, String text) throws IOException {
        Files.setLastModifiedTime(
                Files.writeString(file, text), FileTime.from(Instant.now().minusSeconds(60)));
    }
}

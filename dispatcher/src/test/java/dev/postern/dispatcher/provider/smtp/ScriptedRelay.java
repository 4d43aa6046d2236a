package dev.postern.dispatcher.provider.smtp;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import javax.net.ssl.SSLContext;

/** An SMTP server on loopback that accepts everything, except where a test gives it another line to say. */
final class ScriptedRelay implements AutoCloseable {

    /** Steps that are no command, for {@link #on}. */
    static final String GREETING = "(greeting)";

    static final String DOT = "(dot)";

    /** Actions, alone or at the end of a reply. A silent relay goes on reading; a stalled one waits for {@link #resume}. */
    static final String HANG_UP = "(hang up)";

    static final String SILENCE = "(silence)";
    static final String STALL = "(stall)";

    private record Rule(String prefix, String reply, AtomicInteger uses) {}

    final List<String> commands = new CopyOnWriteArrayList<>();
    final List<String> messages = new CopyOnWriteArrayList<>();

    /** The commands behind which the next had already arrived. */
    final List<String> pipelined = new CopyOnWriteArrayList<>();

    final AtomicInteger ended = new AtomicInteger();

    private final ServerSocket listener;
    private final CompletableFuture<Void> deaf = new CompletableFuture<>();
    private final List<Socket> sockets = new CopyOnWriteArrayList<>();
    private final List<Rule> rules = new CopyOnWriteArrayList<>();
    private final Semaphore resumed = new Semaphore(0);
    private volatile List<String> extensions = List.of("PIPELINING");
    private volatile SSLContext tls;
    private volatile boolean implicitTls;

    ScriptedRelay() {
        try {
            listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
            listener.setReceiveBufferSize(64 * 1024);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        inBackground(() -> {
            try {
                while (!listener.isClosed()) {
                    Socket socket = listener.accept();
                    sockets.add(socket);
                    inBackground(new Conversation(socket)::run);
                }
            } finally {
                deaf.complete(null);
            }
        });
    }

    int port() {
        return listener.getLocalPort();
    }

    int connections() {
        return sockets.size();
    }

    List<String> verbs() {
        return commands.stream().map(command -> command.split(" ", 2)[0]).toList();
    }

    ScriptedRelay offering(String... offers) {
        extensions = List.of(offers);
        return this;
    }

    ScriptedRelay securedBy(TestCertificate certificate, SmtpSettings.Tls mode) {
        tls = certificate.server();
        implicitTls = mode == SmtpSettings.Tls.IMPLICIT;
        return this;
    }

    ScriptedRelay on(String prefix, String reply) {
        rules.add(new Rule(prefix, reply, new AtomicInteger(Integer.MAX_VALUE)));
        return this;
    }

    ScriptedRelay once(String prefix, String reply) {
        rules.add(new Rule(prefix, reply, new AtomicInteger(1)));
        return this;
    }

    boolean hasUnreadBytes() throws IOException {
        return sockets.get(0).getInputStream().available() > 0;
    }

    void interject(String reply) throws IOException {
        sockets.get(0).getOutputStream().write((reply + "\r\n").getBytes(UTF_8));
    }

    void resume() {
        resumed.release(1000);
    }

    @Override
    public void close() throws IOException {
        listener.close();
        // The port takes connections until the thread that waits on it has woken.
        deaf.join();
        for (Socket socket : sockets) {
            socket.close();
        }
        resume();
    }

    private interface Task {
        void run() throws IOException;
    }

    private static void inBackground(Task task) {
        Thread thread = new Thread(() -> {
            try {
                task.run();
            } catch (IOException closed) {
                // One side has left, which ends the task.
            }
        });
        thread.setDaemon(true);
        thread.start();
    }

    private final class Conversation {

        private Socket socket;
        private BufferedReader in;

        Conversation(Socket socket) throws IOException {
            socket.setTcpNoDelay(true);
            use(socket);
        }

        void run() throws IOException {
            try {
                if (implicitTls) {
                    secure();
                }
                answer(GREETING, "220 relay ready");
                for (String line = in.readLine(); line != null; line = in.readLine()) {
                    commands.add(line);
                    if (in.ready()) {
                        pipelined.add(line);
                    }
                    obey(line);
                }
            } finally {
                socket.close();
                ended.incrementAndGet();
            }
        }

        private void obey(String command) throws IOException {
            switch (command.split(" ", 2)[0]) {
                case "EHLO" ->
                    answer(command, "250-relay\r\n250-" + String.join("\r\n250-", extensions) + "\r\n250 HELP");
                case "AUTH" -> answer(command, "235 welcome");
                case "QUIT" -> answer(command, "221 bye" + HANG_UP);
                case "STARTTLS" -> {
                    if (answer(command, "220 go ahead").startsWith("220")) {
                        secure();
                    }
                }
                case "DATA" -> {
                    if (answer(command, "354 go ahead").startsWith("354")) {
                        readContent();
                    }
                }
                default -> answer(command, "250 ok");
            }
        }

        private void readContent() throws IOException {
            StringBuilder content = new StringBuilder();
            for (String line = in.readLine(); line != null; line = in.readLine()) {
                if (line.equals(".")) {
                    messages.add(content.toString());
                    answer(DOT, "250 2.0.0 queued");
                    return;
                }
                content.append(line.startsWith(".") ? line.substring(1) : line).append("\r\n");
            }
        }

        private String answer(String step, String usual) throws IOException {
            String reply = rules.stream()
                    .filter(rule ->
                            step.startsWith(rule.prefix()) && rule.uses().getAndDecrement() > 0)
                    .map(Rule::reply)
                    .findFirst()
                    .orElse(usual);
            String words = reply.replace(HANG_UP, "").replace(SILENCE, "").replace(STALL, "");
            if (!words.isEmpty()) {
                socket.getOutputStream().write((words + "\r\n").getBytes(UTF_8));
            }
            if (reply.endsWith(HANG_UP)) {
                socket.close();
            } else if (reply.endsWith(STALL)) {
                resumed.acquireUninterruptibly();
            }
            return reply;
        }

        private void secure() throws IOException {
            use(tls.getSocketFactory().createSocket(socket, null, true));
        }

        private void use(Socket next) throws IOException {
            socket = next;
            in = new BufferedReader(new InputStreamReader(next.getInputStream(), UTF_8));
        }
    }
}

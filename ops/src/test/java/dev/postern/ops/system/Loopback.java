package dev.postern.ops.system;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;

/** A server on loopback with a thread for each connection. It can go away, and come back on the same port. */
abstract class Loopback implements AutoCloseable {

    private static final int PORTS_OF_A_FORK = 2000;

    /**
     * Each of Maven's JVMs goes round a range of its own, below the one that the kernel gives to clients. So nothing takes a
     * port while its server is away.
     */
    private static final int FIRST_PORT = 12_000 + Integer.getInteger("postern.fork", 0) % 10 * PORTS_OF_A_FORK;

    private static final AtomicInteger NEXT_PORT =
            new AtomicInteger(ThreadLocalRandom.current().nextInt(PORTS_OF_A_FORK));

    final int port = freePort();

    private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
    private ServerSocket listener;

    static int freePort() {
        for (int attempt = 0; attempt < 100; attempt++) {
            int candidate = FIRST_PORT + NEXT_PORT.getAndIncrement() % PORTS_OF_A_FORK;
            try (ServerSocket probe = new ServerSocket(candidate, 1, InetAddress.getLoopbackAddress())) {
                return probe.getLocalPort();
            } catch (IOException taken) {
                // Try another.
            }
        }
        throw new IllegalStateException("No free port");
    }

    static void inBackground(Callable<?> work) {
        Thread thread = new Thread(() -> {
            try {
                work.call();
            } catch (Exception closed) {
                // Every connection here ends this way sooner or later.
            }
        });
        thread.setDaemon(true);
        thread.start();
    }

    abstract void serve(Socket socket) throws Exception;

    final void open() {
        try {
            ServerSocket opened = new ServerSocket(port, 1024, InetAddress.getLoopbackAddress());
            listener = opened;
            inBackground(() -> {
                while (true) {
                    Socket socket = opened.accept();
                    socket.setTcpNoDelay(true);
                    sockets.add(socket);
                    inBackground(() -> {
                        try (socket) {
                            serve(socket);
                            return null;
                        } finally {
                            sockets.remove(socket);
                        }
                    });
                }
            });
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public final void close() {
        try {
            listener.close();
            for (Socket socket : sockets) {
                socket.close();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

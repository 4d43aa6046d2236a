package dev.postern.ops.system;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;

/** A server on loopback with a thread for each connection. It can go away, and come back on the same port. */
abstract class Loopback implements AutoCloseable {

    /** Ports go round a range below the one that the kernel gives to clients. So nothing takes one while its server is away. */
    private static final int FIRST_PORT = 12_000;

    private static final int PORTS = 20_000;

    private static final AtomicInteger NEXT_PORT =
            new AtomicInteger(ThreadLocalRandom.current().nextInt(PORTS));

    final int port = freePort();

    private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
    private ServerSocket listener;
    private CompletableFuture<Void> deaf;

    static int freePort() {
        for (int attempt = 0; attempt < 100; attempt++) {
            int candidate = FIRST_PORT + NEXT_PORT.getAndIncrement() % PORTS;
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
            deaf = CompletableFuture.runAsync(() -> acceptAll(opened), task -> inBackground(Executors.callable(task)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public final void close() {
        try {
            listener.close();
            // The port takes connections until the thread that waits on it has woken.
            deaf.join();
            for (Socket socket : sockets) {
                socket.close();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void acceptAll(ServerSocket opened) {
        try {
            while (true) {
                Socket socket = opened.accept();
                sockets.add(socket);
                inBackground(() -> {
                    try (socket) {
                        socket.setTcpNoDelay(true);
                        serve(socket);
                        return null;
                    } finally {
                        sockets.remove(socket);
                    }
                });
            }
        } catch (IOException closed) {
            // That is how it is told to stop.
        }
    }
}

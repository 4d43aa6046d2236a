package dev.postern.dispatcher.mx;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.StringJoiner;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Predicate;

/** A DNS server on loopback that knows only MX records (RFC 1035 §4.1). */
public final class DnsServer implements AutoCloseable {

    private static final int HEADER_BYTES = 12;
    private static final int RECURSIVE_RESPONSE = 0x8180;
    private static final int SERVFAIL = 2;
    private static final int NXDOMAIN = 3;
    private static final int POINTER_TO_QUESTION = 0xC000 | HEADER_BYTES;
    private static final short MX = 15;
    private static final short IN = 1;

    /** Records as a zone file has them, such as {@code 10 mx.example.org}. Other domains do not exist. */
    public final Map<String, List<String>> zone = new ConcurrentHashMap<>();

    public final Queue<String> asked = new ConcurrentLinkedQueue<>();
    public volatile Predicate<String> ignores = domain -> false;
    volatile boolean failing;

    private final DatagramSocket socket;

    public DnsServer() {
        try {
            socket = new DatagramSocket(0, InetAddress.getLoopbackAddress());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Thread thread = new Thread(this::serve, "dns-server");
        thread.setDaemon(true);
        thread.start();
    }

    public InetSocketAddress address() {
        return new InetSocketAddress(socket.getLocalAddress(), socket.getLocalPort());
    }

    @Override
    public void close() {
        socket.close();
    }

    private void serve() {
        try {
            while (!socket.isClosed()) {
                DatagramPacket packet = new DatagramPacket(new byte[512], 512);
                socket.receive(packet);
                ByteBuffer query = ByteBuffer.wrap(packet.getData()).position(HEADER_BYTES);
                String domain = readName(query);
                byte[] reply = ignores.test(domain) ? null : reply(query, domain);
                asked.add(domain);
                if (reply != null) {
                    socket.send(new DatagramPacket(reply, reply.length, packet.getSocketAddress()));
                }
            }
        } catch (IOException e) {
            if (!socket.isClosed()) {
                throw new UncheckedIOException(e);
            }
        }
    }

    private byte[] reply(ByteBuffer query, String domain) {
        int code = failing ? SERVFAIL : zone.containsKey(domain) ? 0 : NXDOMAIN;
        List<String> records = code == 0 ? zone.get(domain) : List.of();
        ByteBuffer reply = ByteBuffer.allocate(512);
        reply.putShort(query.getShort(0))
                .putShort((short) (RECURSIVE_RESPONSE | code))
                .putShort((short) 1)
                .putShort((short) records.size())
                .putInt(0)
                .put(query.slice(HEADER_BYTES, query.position() + 2 * Short.BYTES - HEADER_BYTES));
        for (String record : records) {
            String[] fields = record.split(" ", 2);
            reply.putShort((short) POINTER_TO_QUESTION)
                    .putShort(MX)
                    .putShort(IN)
                    .putInt(300);
            int lengthAt = reply.position();
            reply.putShort((short) 0).putShort((short) Integer.parseInt(fields[0]));
            writeName(reply, fields[1]);
            reply.putShort(lengthAt, (short) (reply.position() - lengthAt - Short.BYTES));
        }
        return Arrays.copyOf(reply.array(), reply.position());
    }

    private static String readName(ByteBuffer in) {
        StringJoiner name = new StringJoiner(".");
        for (int length = in.get(); length > 0; length = in.get()) {
            byte[] label = new byte[length];
            in.get(label);
            name.add(new String(label, US_ASCII));
        }
        return name.toString();
    }

    private static void writeName(ByteBuffer out, String name) {
        for (String label : name.split("\\.", -1)) {
            if (!label.isEmpty()) {
                out.put((byte) label.length()).put(label.getBytes(US_ASCII));
            }
        }
        out.put((byte) 0);
    }
}

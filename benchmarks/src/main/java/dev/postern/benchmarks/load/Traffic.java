package dev.postern.benchmarks.load;

/** An endless series of requests, and the account of their replies. It belongs to the generator's thread. */
public interface Traffic {

    default Protocol protocol() {
        return Protocol.HTTP;
    }

    /** How many connections carry it, each with one request at a time. */
    int connections();

    /** The next request, valid until the next call. On a schedule, it was meant to leave at {@code dueNanos}. */
    byte[] request(long dueNanos);

    /** Takes a reply, and throws if it is not a success. */
    void reply(Frame reply);

    /** How many replies it has taken. */
    long answered();
}

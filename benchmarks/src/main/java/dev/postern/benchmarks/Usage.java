package dev.postern.benchmarks;

/** The command line is at fault. */
final class Usage extends RuntimeException {

    Usage(String complaint) {
        super(complaint);
    }

    static void require(boolean condition, String complaint) {
        if (!condition) {
            throw new Usage(complaint);
        }
    }
}

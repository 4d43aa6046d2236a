package dev.postern.benchmarks.load;

import java.util.ArrayList;
import java.util.List;
import java.util.UUID;

/** One request or reply, a character for each byte. */
public record Frame(String head, String body) {

    private static final int STATUS_OFFSET = "HTTP/1.1 ".length();
    private static final int UUID_CHARS = 36;

    /** A reply's status. */
    int status() {
        return Integer.parseInt(head, STATUS_OFFSET, STATUS_OFFSET + 3, 10);
    }

    /** Throws unless this is a reply with that status: a run in which something was refused measures nothing. */
    void requireStatus(String status) {
        if (!head.startsWith(status, STATUS_OFFSET)) {
            throw new IllegalStateException("Expected " + status + ", but the reply was:\n" + head + body);
        }
    }

    /** The id that follows the first such text in the body. */
    UUID idAfter(String marker) {
        return idsAfter(marker).get(0);
    }

    /** The id that follows each such text in the body, of which there must be one at least. */
    List<UUID> idsAfter(String marker) {
        List<UUID> ids = new ArrayList<>(1);
        for (int found = body.indexOf(marker); found >= 0; found = body.indexOf(marker, found + 1)) {
            int start = found + marker.length();
            ids.add(UUID.fromString(body.substring(start, start + UUID_CHARS)));
        }
        if (ids.isEmpty()) {
            throw new IllegalStateException("There is no " + marker + " in:\n" + head + body);
        }
        return ids;
    }
}

package dev.postern.gateway.request;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.postern.core.http.ApiError;
import dev.postern.core.http.Field;
import dev.postern.core.message.Lane;
import dev.postern.core.message.Text;
import dev.postern.core.message.Track;
import dev.postern.core.mime.HeaderField;
import dev.postern.core.mime.MimePart;
import dev.postern.core.runtime.WireName;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** What the {@code X-Postern-*} fields of a message ask for. */
record Directives(Optional<String> key, Lane lane, List<String> tags, Track track) {

    static final String PREFIX = "x-postern-";
    static final String LANE = "X-Postern-Lane";

    /** Another Postern has put it there. */
    static final String ID = "X-Postern-Id";

    private static final String KEY = "X-Postern-Idempotency-Key";
    private static final String TAGS = "X-Postern-Tags";
    private static final String TRACK = "X-Postern-Track";

    private static final List<String> NAMES = List.of(KEY, LANE, TAGS, TRACK);

    /** Throws the {@link ApiError} that names the faulty fields. */
    static Directives read(MimePart message) {
        Field fields = Field.root(byName(message));
        Lane lane = fields.get(LANE)
                .string(Limits.BODY_BYTES, name -> WireName.parse(Lane.class, name.toLowerCase(Locale.ROOT)))
                .orElse(Lane.TRANSACTIONAL);
        boolean signed = message.isSigned();
        boolean byDefault = lane != Lane.TRANSACTIONAL && !signed;
        Directives directives = new Directives(
                fields.get(KEY).string(Limits.BODY_BYTES, SendReader::checkKey),
                lane,
                fields.get(TAGS).string(Limits.BODY_BYTES, Directives::tags).orElse(List.of()),
                fields.get(TRACK)
                        .string(Limits.BODY_BYTES, words -> track(words, signed))
                        .orElse(new Track(byDefault, byDefault)));
        fields.check();
        return directives;
    }

    private static ObjectNode byName(MimePart message) {
        ObjectNode values = JsonNodeFactory.instance.objectNode();
        for (HeaderField field : message.fields()) {
            if (field.lowerName().startsWith(PREFIX) && !field.is(ID)) {
                String name = NAMES.stream()
                        .filter(field::is)
                        .findFirst()
                        .orElseThrow(() -> ApiError.invalid(field.name(), "is none of " + String.join(", ", NAMES)));
                if (values.has(name)) {
                    throw ApiError.invalid(name, "is given twice");
                }
                values.put(name, HeaderField.decodeWords(field.value()));
            }
        }
        return values;
    }

    private static List<String> tags(String list) {
        List<String> tags = items(list).map(Text::requireLine).distinct().toList();
        if (tags.size() > Limits.TAGS || tags.stream().anyMatch(tag -> tag.length() > Limits.TAG_CHARS)) {
            throw new IllegalArgumentException(
                    "takes " + Limits.TAGS + " tags of up to " + Limits.TAG_CHARS + " characters");
        }
        return tags;
    }

    private static Track track(String list, boolean signed) {
        List<String> words = items(list.toLowerCase(Locale.ROOT)).toList();
        if (words.equals(List.of("none"))) {
            return new Track(false, false);
        } else if (words.isEmpty() || !Set.of("opens", "clicks").containsAll(words)) {
            throw new IllegalArgumentException("must be none, or a list of opens and clicks");
        } else if (signed) {
            throw new IllegalArgumentException("would break the message's signature");
        }
        return new Track(words.contains("opens"), words.contains("clicks"));
    }

    private static Stream<String> items(String list) {
        return Stream.of(list.split(",")).map(String::strip).filter(item -> !item.isEmpty());
    }
}

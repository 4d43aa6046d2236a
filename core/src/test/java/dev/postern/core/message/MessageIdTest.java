package dev.postern.core.message;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MessageIdTest {

    private static final Instant NOW = Instant.parse("2030-01-31T09:00:00.123Z");

    private final Random random = new Random(1);

    @Test
    void isAVersion7UuidThatKnowsItsTime() {
        MessageId id = MessageId.create(NOW.plusNanos(999_999), random);

        assertThat(List.of(id.uuid().version(), id.uuid().variant())).containsExactly(7, 2);
        assertThat(id.createdAt()).isEqualTo(NOW);
        assertThat(MessageId.parse(id.toString())).contains(id);
    }

    @Test
    void sortsByTimeBetweenBoundaries() {
        assertThat(Stream.of(
                                MessageId.boundary(NOW),
                                MessageId.create(NOW, random),
                                MessageId.create(NOW.plusNanos(1000), random),
                                MessageId.create(NOW.plusNanos(999_999), random),
                                MessageId.boundary(NOW.plusMillis(1)))
                        .map(MessageId::toString)
                        .toList())
                .isSorted();
    }

    @Test
    void refusesTheShortFormsThatUuidWouldTake() {
        assertThat(MessageId.parse("1-1-1-1-1")).isEmpty();
    }

    @Test
    void idsSortAsTheirTextDoesWhichIsTheOrderOfPostgres() {
        Random random = new Random(1);
        List<MessageId> ids = Stream.generate(() -> new MessageId(new UUID(random.nextInt(3) - 1L, random.nextLong())))
                .limit(100)
                .sorted()
                .toList();

        assertThat(ids).extracting(MessageId::toString).isSorted();
    }
}

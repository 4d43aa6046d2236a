package dev.postern.ops;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each row of {@code docs/limits.md} names, in a comment, the constant that its figure stands for. */
class LimitsReferenceTest {
    private static final Path PAGE = Path.of("..", "docs", "limits.md");
    private static final Pattern ROW = Pattern.compile(
            "\\| [^|]+ \\| (?<figure>[\\d,]+) (?:(?<unit>\\w+) )?<!-- (?<owner>[\\w.]+)\\.(?<constant>\\w+) --> \\|");
    private static final Map<String, Long> BYTES =
            Map.of("bytes", 1L, "KiB", 1L << 10, "MiB", 1L << 20, "GiB", 1L << 30);

    static Stream<String> rows() throws IOException {
        return Files.readAllLines(PAGE).stream()
                .filter(line ->
                        line.startsWith("|") && !line.equals("| What | At most |") && !line.equals("|---|---|"));
    }

    @ParameterizedTest
    @MethodSource("rows")
    void aFigureIsThatOfItsConstant(String line) throws ReflectiveOperationException {
        Matcher row = ROW.matcher(line);
        assertThat(row.matches()).as("One figure and its constant in %s", line).isTrue();
        Field constant = Class.forName("dev.postern." + row.group("owner")).getDeclaredField(row.group("constant"));
        constant.setAccessible(true);

        assertThat(stated(Long.parseLong(row.group("figure").replace(",", "")), row.group("unit")))
                .as(line)
                .isEqualTo(declared(constant.getName(), constant.get(null)));
    }

    private record Amount(long value, String of) {}

    private static Object stated(long figure, String unit) {
        if (unit == null || unit.equals("characters")) {
            return new Amount(figure, unit == null ? "things" : unit);
        }
        return BYTES.containsKey(unit)
                ? new Amount(figure * BYTES.get(unit), "bytes")
                : Duration.of(figure, timeUnit(unit.endsWith("s") ? unit : unit + "s"));
    }

    /** A constant's name ends in its unit. */
    private static Object declared(String name, Object value) {
        if (!(value instanceof Number number)) {
            return value;
        }
        String unit = name.substring(name.lastIndexOf('_') + 1);
        return switch (unit) {
            case "CHARS" -> new Amount(number.longValue(), "characters");
            case "BYTES", "OCTETS" -> new Amount(number.longValue(), "bytes");
            case "NANOS", "MILLIS", "SECONDS", "DAYS" -> Duration.of(number.longValue(), timeUnit(unit));
            default -> new Amount(number.longValue(), "things");
        };
    }

    private static ChronoUnit timeUnit(String plural) {
        return ChronoUnit.valueOf(plural.toUpperCase(Locale.ROOT));
    }
}

package dev.postern.ops.config;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.postern.core.runtime.StartupException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.events.CollectionEndEvent;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.Node;

/** Reads a file into YAML's node tree. The parser's messages quote the file, so none is passed on, even as a cause. */
final class YamlFile {

    private static final int MAX_BYTES = 1 << 20;
    private static final int MAX_DEPTH = 16;
    private static final int MAX_ALIASES = 1000;
    private static final String BYTE_ORDER_MARK = "\uFEFF";
    /** Where YAML wants a space: in the indentation, or after a dash or a colon. */
    private static final Pattern NO_BREAK_SPACE = Pattern.compile("(?m)(?:^[ -]*+|:)\\u00A0");

    private static final LoadSettings SETTINGS = LoadSettings.builder()
            .setMaxAliasesForCollections(MAX_ALIASES)
            .setAllowNonScalarKeys(true)
            .setBufferSize(MAX_BYTES)
            .build();

    private final Path path;

    private YamlFile(Path path) {
        this.path = path;
    }

    /** The root, with {@linkplain Variables#mask references masked}; null if the file says nothing. */
    static @Nullable Node read(Path path) {
        YamlFile file = new YamlFile(path);
        return file.parse(Variables.mask(file.decode(file.bytes())));
    }

    private byte[] bytes() {
        try (InputStream content = Files.newInputStream(path)) {
            byte[] bytes = content.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw refusal("is larger than 1 MiB");
            }
            return bytes;
        } catch (NoSuchFileException e) {
            throw refusal("does not exist");
        } catch (AccessDeniedException e) {
            throw refusal("is not readable by this user");
        } catch (IOException e) {
            throw refusal("cannot be read: " + e.getMessage());
        }
    }

    private String decode(byte[] bytes) {
        CharsetDecoder decoder = charset(bytes).newDecoder();
        CharBuffer decoded = CharBuffer.allocate(bytes.length);
        boolean failed = decoder.decode(ByteBuffer.wrap(bytes), decoded, true).isError();
        String text = decoded.flip().toString();
        if (failed) {
            throw refusal(lastLineOf(text), "this is not " + decoder.charset() + "; save the file as UTF-8");
        }
        return text.startsWith(BYTE_ORDER_MARK) ? text.substring(1) : text;
    }

    /** As YAML 1.2 §5.2 has it: by the byte-order mark, or else by the zeros of a first character in ASCII. */
    private static Charset charset(byte[] bytes) {
        String start = HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length));
        if (start.matches("0000.*")) {
            return Charset.forName("UTF-32BE");
        }
        if (start.matches("(fffe|..00)0000")) {
            return Charset.forName("UTF-32LE");
        }
        if (start.matches("(feff|00).*")) {
            return UTF_16BE;
        }
        return start.matches("(fffe|..00).*") ? UTF_16LE : UTF_8;
    }

    private @Nullable Node parse(String text) {
        try {
            checkDepth(text);
            return new Compose(SETTINGS).composeString(text).orElse(null);
        } catch (MarkedYamlEngineException e) {
            String start = e.getContextMark()
                    .filter(mark -> lineOf(e.getContextMark()) != lineOf(e.getProblemMark()))
                    .map(mark -> " in what starts on line " + (mark.getLine() + 1))
                    .orElse("");
            throw refusal(lineOf(e.getProblemMark()), "invalid YAML" + start + "; " + advice(e.getProblem(), text));
        } catch (ReaderException e) {
            String before = text.substring(0, Math.max(0, text.indexOf(e.getCodePoint())));
            throw refusal(lastLineOf(before), "YAML allows no control characters");
        } catch (YamlEngineException e) {
            throw refusal("is not valid YAML, or has more than " + MAX_ALIASES + " aliases");
        }
    }

    /** The composer recurses, and has no limit of its own. */
    private void checkDepth(String text) {
        int depth = 0;
        for (Event event : new Parse(SETTINGS).parseString(text)) {
            if (event instanceof CollectionEndEvent) {
                depth--;
            } else if (event instanceof CollectionStartEvent && ++depth > MAX_DEPTH) {
                throw refusal(lineOf(event.getStartMark()), "this is nested more than " + MAX_DEPTH + " deep");
            }
        }
    }

    private static String advice(String problem, String text) {
        if (problem.contains("(TAB)")) {
            return "indent with spaces, not tabs";
        }
        if (problem.contains("another document")) {
            return "the file must hold one document";
        }
        if (problem.contains("escape")) {
            return "put a value with backslashes in single quotes";
        }
        Matcher pasted = NO_BREAK_SPACE.matcher(text);
        if (pasted.find()) {
            return "line " + lastLineOf(text.substring(0, pasted.end()))
                    + " holds a no-break space; use ordinary spaces";
        }
        return "check the indentation, brackets and quotes, and quote any value with special characters";
    }

    private static int lineOf(Optional<Mark> mark) {
        return mark.map(Mark::getLine).orElse(0) + 1;
    }

    private static int lastLineOf(String text) {
        return (int) (text + ".").lines().count();
    }

    private StartupException refusal(String reason) {
        return new StartupException("The configuration file " + path + " " + reason + ".");
    }

    private StartupException refusal(int line, String reason) {
        return new StartupException(new Place(path.toString(), line) + ": " + reason + ".");
    }
}

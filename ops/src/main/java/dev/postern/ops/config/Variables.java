package dev.postern.ops.config;

import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** {@code ${NAME}} in values. It is replaced after parsing, so that what a variable holds is never read as YAML. */
final class Variables {

    /** Noncharacters, which Unicode sets aside for a program's internal use. */
    private static final char OPEN = 0xFDD0;

    private static final char CLOSE = 0xFDD1;

    private static final Pattern BRACED = Pattern.compile("\\$\\{([^{}\\s]*+)}");
    private static final Pattern REFERENCE = Pattern.compile("\\$\\$\\{|\\$\\{(?:([A-Za-z_]\\w*+)})?");

    private final Map<String, String> environment;
    private final Set<String> referenced = new HashSet<>();

    Variables(Map<String, String> environment) {
        this.environment = environment;
    }

    /** Hides the braces of references from the parser, which would take them for a mapping in {@code {a: ${B}}}. */
    static String mask(String yaml) {
        return BRACED.matcher(yaml).replaceAll("\\$" + OPEN + "$1" + CLOSE);
    }

    /** Replaces the references in a value of masked YAML. */
    String expand(String masked) {
        return REFERENCE
                .matcher(masked.replace(OPEN, '{').replace(CLOSE, '}'))
                .replaceAll(match ->
                        Matcher.quoteReplacement(match.group().equals("$${") ? "${" : valueOf(match.group(1))));
    }

    /** A variable that is read by convention, without a reference to it. One that is blank counts as not set. */
    Optional<String> lookUp(String name) {
        return Optional.ofNullable(environment.get(name)).filter(value -> !value.isBlank());
    }

    /** Whether a value that has been expanded named it. */
    boolean isReferenced(String name) {
        return referenced.contains(name);
    }

    private String valueOf(@Nullable String name) {
        if (name == null) {
            throw new IllegalArgumentException(
                    "has a ${ that does not start a ${NAME}; write $${ for those characters");
        }
        referenced.add(name);
        String value = environment.get(name);
        if (value == null) {
            throw new IllegalArgumentException("needs the environment variable " + name + ", which is not set");
        }
        return value;
    }
}

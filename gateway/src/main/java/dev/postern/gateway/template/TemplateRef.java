package dev.postern.gateway.template;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * {@code welcome}, or {@code welcome@3}.
 *
 * @param version absent for whichever is active
 */
public record TemplateRef(String name, @Nullable Integer version) {
    public static final String FIELD = "template";
    public static final int MAX_CHARS = 110;

    private static final int NAME_CHARS = 100;
    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9_.-]{0," + (NAME_CHARS - 1) + "}");
    private static final Pattern VERSION = Pattern.compile("[1-9][0-9]{0,8}");

    /**
     * Reads either form.
     *
     * @throws IllegalArgumentException with a reason that is fit to show
     */
    public static TemplateRef parse(String text) {
        int at = text.indexOf('@');
        if (at < 0) {
            return new TemplateRef(checkName(text), null);
        }
        String version = text.substring(at + 1);
        if (!VERSION.matcher(version).matches()) {
            throw new IllegalArgumentException("must have a version's number after the @, as in welcome@3");
        }
        return new TemplateRef(checkName(text.substring(0, at)), Integer.valueOf(version));
    }

    static String checkName(String name) {
        if (!NAME.matcher(name).matches()) {
            throw new IllegalArgumentException(
                    "must be 1 to 100 ASCII letters, digits, dots, hyphens and underscores, and start with a letter or digit");
        }
        return name;
    }

    @Override
    public String toString() {
        return version == null ? name : name + '@' + version;
    }
}

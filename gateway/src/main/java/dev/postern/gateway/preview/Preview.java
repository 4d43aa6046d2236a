package dev.postern.gateway.preview;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postern.core.html.PlainText;
import dev.postern.core.http.ApiError;
import dev.postern.core.message.Email;
import dev.postern.core.message.Lane;
import dev.postern.core.runtime.WireName;
import dev.postern.core.template.Rendered;
import dev.postern.core.template.Template;
import dev.postern.core.template.TemplateException;
import dev.postern.core.template.Variables;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A template as one recipient would get it, before tracking. */
record Preview(
        String subject, @Nullable String html, @Nullable String text, List<Warning> warnings) {
    private static final String SAMPLE_UNSUBSCRIBE_URL = "https://example.com/unsubscribe";

    /**
     * Renders, which may block.
     *
     * @param strict whether a missing variable is refused; if absent, it is a warning
     */
    static Preview of(Template template, JsonNode data, Lane lane, @Nullable Boolean strict) {
        try {
            return of(template.render(new Variables(data, lane, !Boolean.FALSE.equals(strict))), lane, List.of());
        } catch (TemplateException e) {
            if (strict != null || e.missing().isEmpty()) {
                throw ApiError.invalid(WireName.of(e.part()), e.issue());
            }
            return of(template.render(new Variables(data, lane, false)), lane, e.missing());
        }
    }

    private static Preview of(Rendered content, Lane lane, List<String> missing) {
        String html = shown(content.html());
        String text = content.text() == null && html != null
                ? PlainText.of(html, UnaryOperator.identity())
                : shown(content.text());
        List<Warning> warnings = new ArrayList<>();
        for (String name : missing) {
            warnings.add(new Warning(
                    Warning.Code.MISSING_VARIABLE,
                    "A " + WireName.of(lane) + " send with this data is refused for lack of " + name));
        }
        warnings.addAll(Warnings.of(content, html, lane));
        return new Preview(content.subject(), html, text, warnings);
    }

    private static @Nullable String shown(@Nullable String body) {
        return body == null ? null : body.replace(Email.UNSUBSCRIBE_URL, SAMPLE_UNSUBSCRIBE_URL);
    }
}

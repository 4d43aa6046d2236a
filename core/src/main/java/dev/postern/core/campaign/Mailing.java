package dev.postern.core.campaign;

import dev.postern.core.http.ApiError;
import dev.postern.core.message.Attachment;
import dev.postern.core.message.Cbor;
import dev.postern.core.message.Email;
import dev.postern.core.message.Lane;
import dev.postern.core.message.Tailoring;
import dev.postern.core.store.Rows;
import dev.postern.core.store.Sql;
import dev.postern.core.template.Rendered;
import dev.postern.core.template.Template;
import dev.postern.core.template.TemplateException;
import dev.postern.core.template.Variables;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.sqlclient.Tuple;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A campaign's content, compiled. Any number of threads may use it, but no event loop, since a template may be slow. */
public final class Mailing {

    private static final String LOAD = "SELECT content, variables FROM campaigns WHERE id = $1";

    /** A compiled template takes about this many times the memory of its source. */
    private static final int COMPILED_GROWTH = 8;

    private final CampaignContent content;
    private final ListVariables variables;
    private final @Nullable Template template;
    private final @Nullable Footer footer;

    public Mailing(CampaignContent content, ListVariables variables) {
        this.content = content;
        this.variables = variables;
        this.template = content.source() == null ? null : Template.compile(content.source());
        this.footer = content.lane() == Lane.MARKETING ? new Footer(content.postalAddress()) : null;
    }

    /** Reads a campaign that has been sent, and compiles it on a worker. */
    public static Future<Mailing> load(Vertx vertx, Sql sql, long campaign) {
        return sql.first(LOAD, Tuple.of(campaign), row -> row)
                .map(found -> found.filter(row -> row.getBuffer("content") != null)
                        .orElseThrow(() -> ApiError.gone("CONTENT_GONE", "This campaign's content has expired")))
                .compose(row -> vertx.executeBlocking(
                        () -> new Mailing(
                                Cbor.decode(row.getBuffer("content").getBytes(), CampaignContent.class),
                                new ListVariables(Rows.strings(row, "variables"))),
                        false));
    }

    public List<Attachment> attachments() {
        return content.envelope().attachments();
    }

    /** Roughly how many bytes it keeps in memory. */
    public long footprint() {
        long source = content.source() == null ? 0 : content.source().chars();
        long data = Cbor.encode(List.of(content.data(), content.envelope().tailoring(), variables.names())).length;
        return content.envelope().weight() + COMPILED_GROWTH * (source + data);
    }

    /** The variables that would fail every recipient: the template always prints them, and nobody has a value. */
    public List<String> unknownVariables() {
        return template == null || !content.strict()
                ? List.of()
                : template.requiredVariables().stream()
                        .filter(name -> !variables.names().contains(name)
                                && !content.data().hasNonNull(name))
                        .toList();
    }

    /**
     * One recipient's email, before tracking.
     *
     * @throws Unrenderable if the recipient's data does not suit the template
     */
    public Email emailFor(Recipient recipient) {
        if (template == null) {
            return envelopeFor(recipient);
        }
        try {
            Rendered made = template.render(
                    new Variables(variables.of(recipient, content.data()), content.lane(), content.strict()));
            return footer == null
                    ? email(recipient, made.subject(), made.html(), made.text())
                    : email(recipient, made.subject(), footer.addToHtml(made.html()), footer.addToText(made.text()));
        } catch (TemplateException e) {
            throw new Unrenderable(String.valueOf(e.getMessage()));
        }
    }

    /** The email without what the template gives. */
    Email envelopeFor(Recipient recipient) {
        return email(recipient, content.envelope().subject(), null, null);
    }

    private Email email(Recipient recipient, String subject, @Nullable String html, @Nullable String text) {
        Email common = content.envelope();
        return new Email(
                common.from(),
                List.of(recipient.address()),
                List.of(),
                List.of(),
                common.replyTo(),
                subject,
                html,
                text,
                common.attachments(),
                common.headers(),
                common.tags(),
                common.metadata(),
                common.track(),
                tailoring(recipient));
    }

    private Map<String, Tailoring> tailoring(Recipient recipient) {
        Map<String, Tailoring> common = content.envelope().tailoring();
        if (common.isEmpty()) {
            return common;
        }
        Map<String, Tailoring> own = new LinkedHashMap<>(common);
        own.replaceAll((provider, given) -> given.template() == null
                ? given
                : new Tailoring(given.template(), variables.of(recipient, given.data()), given.options()));
        return own;
    }
}

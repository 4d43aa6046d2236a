package dev.postern.ops.wiring;

import dev.postern.core.Node;
import dev.postern.core.http.BodyReader;
import dev.postern.gateway.dropin.Desk;
import dev.postern.gateway.dropin.postmark.PostmarkRoutes;
import dev.postern.gateway.dropin.resend.ResendRoutes;
import dev.postern.gateway.dropin.sendgrid.SendGridRoutes;
import dev.postern.gateway.intake.Reception;
import dev.postern.gateway.intake.RenderBudget;
import dev.postern.gateway.intake.SendRoutes;
import dev.postern.gateway.preview.PreviewRoutes;
import dev.postern.gateway.smtp.SmtpInSettings;
import dev.postern.gateway.smtp.SmtpServer;
import dev.postern.gateway.template.ActiveTemplates;
import dev.postern.gateway.template.BrowseRoutes;
import dev.postern.gateway.template.EditRoutes;
import dev.postern.gateway.template.Manuscript;
import dev.postern.gateway.template.TemplateCache;
import dev.postern.ops.config.Role;

/** Taking mail in. */
final class SendingPart implements Part {

    private final Assembly assembly;
    private final BodyReader bodies = Assembly.bodies(SendRoutes.BODY_BYTES);
    private final BodyReader manuscripts = Assembly.bodies(Manuscript.BODY_BYTES);
    private final TemplateCache templates = new TemplateCache();
    private final RenderBudget budget = new RenderBudget();

    SendingPart(Assembly assembly) {
        this.assembly = assembly;
    }

    @Override
    public void start(Deployer deployer) {
        SmtpInSettings smtp = assembly.started().smtp();
        if (smtp != null && assembly.has(Role.GATEWAY)) {
            deployer.deploy(
                    "listen for SMTP on " + smtp.ports(),
                    new SmtpServer(
                            assembly.node(),
                            smtp,
                            ServerKeys.of(assembly.started(), assembly.config()),
                            Assembly.BODY_BUDGET_BYTES,
                            this::reception));
        }
    }

    @Override
    public void mount(Front front) {
        if (assembly.has(Role.GATEWAY)) {
            Node node = assembly.node();
            Reception reception = reception();
            front.receiveWith(reception);
            SendRoutes sends = new SendRoutes(node, bodies, reception);
            sends.mount(front.router());
            front.offerFirst(sends::shed);
            Desk desk = new Desk(node.vertx(), bodies, reception);
            new ResendRoutes(node, desk, front.database()).mount(front.router());
            new SendGridRoutes(node, desk).mount(front.router());
            new PostmarkRoutes(node, desk).mount(front.router());
            new EditRoutes(node, manuscripts).mount(front.router());
            new BrowseRoutes(node, front.database()).mount(front.router());
            new PreviewRoutes(node, manuscripts, front.database()).mount(front.router());
        }
    }

    /** For the event loop that calls it. */
    private Reception reception() {
        Node node = assembly.node();
        ActiveTemplates active =
                new ActiveTemplates(node.vertx(), node.postgres().pool("templated sends", 2), templates);
        return new Reception(node, assembly.layout(), active, budget);
    }
}

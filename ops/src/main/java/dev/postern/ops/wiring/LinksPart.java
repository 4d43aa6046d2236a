package dev.postern.ops.wiring;

import dev.postern.core.http.BodyReader;
import dev.postern.ops.config.Role;
import dev.postern.tracking.unsubscribe.Choice;
import dev.postern.tracking.unsubscribe.UnsubscribeRoutes;

/** Unsubscribe links. */
final class LinksPart implements Part {

    private final Assembly assembly;
    private final BodyReader forms = Assembly.bodies(UnsubscribeRoutes.BODY_BYTES);

    LinksPart(Assembly assembly) {
        this.assembly = assembly;
    }

    @Override
    public void mount(Front front) {
        if (assembly.has(Role.TRACKING)) {
            Choice.Keeper keeper = assembly.kafkaLog()
                    .map(log -> log.keeper(front.database()))
                    .orElseGet(() -> Choice.keeper(front.database(), front.events()));
            new UnsubscribeRoutes(assembly.node(), forms, keeper).mount(front.router());
        }
    }
}

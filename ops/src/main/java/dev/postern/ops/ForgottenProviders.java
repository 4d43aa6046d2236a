package dev.postern.ops;

import dev.postern.core.runtime.StartupException;
import dev.postern.core.store.Sql;
import dev.postern.ops.config.Config;
import dev.postern.ops.config.Role;
import io.vertx.core.Future;

/**
 * Refuses settings that have lost their providers, as when {@code --config} is forgotten or the file is empty. The
 * provider that stands in would take all waiting mail, and send none.
 */
final class ForgottenProviders {

    private static final String REMEDY = "so no mail would leave; name them, or one of type capture if you mean that.";

    private static final String ANY_USED = """
            SELECT FROM (SELECT provider FROM tallies UNION ALL SELECT provider FROM rollups) counted
            WHERE provider NOT IN ('', 'capture') LIMIT 1
            """;

    private ForgottenProviders() {}

    static Future<?> checkStart(Sql sql, Config config) {
        if (!config.hasDefaultProvider() || !config.roles().contains(Role.DISPATCHER)) {
            return Future.succeededFuture();
        }
        return sql.run(ANY_USED)
                .compose(used -> used.size() == 0
                        ? Future.succeededFuture()
                        : Future.failedFuture(new StartupException(
                                "This installation has used providers, and now no configuration names any, "
                                        + REMEDY)));
    }

    static void checkReload(Config current, Config next) {
        if (next.hasDefaultProvider() && !current.hasDefaultProvider()) {
            throw new StartupException("The file names no providers any more, " + REMEDY);
        }
    }
}

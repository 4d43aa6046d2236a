package dev.postern.ops.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postern.core.store.PostgresAddress;
import dev.postern.ops.embedded.DataDirectory;
import dev.postern.ops.embedded.EmbeddedPostgres;
import dev.postern.ops.embedded.EmbeddedRedis;
import dev.postern.ops.embedded.Unpacked;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Has stores of its own, since it stops them. */
class StoreRestartTest {

    @TempDir
    private Path path;

    private EmbeddedPostgres postgres;
    private EmbeddedRedis redis;

    @Test
    void hitsWhileBothStoresAreStoppedAreCountedOnceTheyAreStartedAgain() {
        try (DataDirectory directory = DataDirectory.open(Unpacked.into(path))) {
            startStores(directory);
            try (Site site = new Site()) {
                PostgresAddress at = postgres.address();
                site.environment.put(
                        "POSTERN_POSTGRES",
                        "postgresql://%s:%s@%s:%d/%s"
                                .formatted(at.user(), at.password().reveal(), at.host(), at.port(), at.database()));
                site.environment.put("POSTERN_REDIS", redis.url().reveal());
                Api api = site.start(Reader.QUICK);
                String id = api.send("kim@example.com", "html", Links.HTML, "track", Links.TRACK);
                api.awaitTotals("", Map.of("sent", 1));
                List<String> links = api.links(id);

                stopStores();
                for (int i = 0; i < 20; i++) {
                    assertThat(Reader.person(api).get(links.get(0)).header("Location"))
                            .isEqualTo(Links.TARGET);
                }
                assertThat(Reader.person(api).get(links.get(1)).header("Content-Type"))
                        .isEqualTo("image/gif");
                Api.eventually().until(() -> api.get("/health/ready").status() == 503);
                startStores(directory);

                api.awaitTotals("", Map.of("sent", 1, "clicks", 20, "unique_clicks", 1, "opens", 1, "unique_opens", 1));
            } finally {
                stopStores();
            }
        }
    }

    private void startStores(DataDirectory directory) {
        postgres = EmbeddedPostgres.start(directory);
        redis = EmbeddedRedis.start(directory);
    }

    private void stopStores() {
        redis.close();
        postgres.close();
    }
}

package dev.postern.ops.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postern.dispatcher.queue.UsageTable;
import io.vertx.core.Vertx;
import java.time.LocalDate;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class UsageTableTest {

    private final Site site = new Site();
    private final Vertx vertx = Vertx.vertx();
    private final UsageTable table = new UsageTable(site.postgres(vertx).pool("test", 1));

    @AfterEach
    void stop() {
        vertx.close().await();
        site.close();
    }

    @Test
    void whatIsGivenBackGoesToTheDayOnWhichItWasTaken() {
        LocalDate today =
                table.take("relay", new TreeMap<>(), usage -> 10).await().day();
        site.sql("INSERT INTO provider_usage SELECT provider, day - 1, used FROM provider_usage");

        table.take("relay", new TreeMap<>(Map.of(today.minusDays(1), 7L, today, 2L)), usage -> 0)
                .await();

        assertThat(site.sql("SELECT used FROM provider_usage ORDER BY day")).startsWith("3", "8");
    }
}

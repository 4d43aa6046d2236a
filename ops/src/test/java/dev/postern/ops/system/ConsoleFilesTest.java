package dev.postern.ops.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpRequest.BodyPublishers;
import java.util.List;
import org.jsoup.Jsoup;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** How the console's files are served. These need no browser. */
class ConsoleFilesTest {

    @AutoClose
    private final Site site = new Site();

    @Test
    void everyViewGetsThePageUnderAStrictPolicy() {
        Api visitor = site.start("").anonymous();
        Api.Reply page = visitor.get("/console");

        assertThat(page.header("Cache-Control")).isEqualTo("no-cache");
        assertThat(page.header("Content-Security-Policy"))
                .contains("default-src 'none'", "frame-ancestors 'none'")
                .doesNotContain("unsafe", "http");
        assertThat(visitor.get("/").header("Location")).isEqualTo("/console");
        assertThat(visitor.get("/nowhere").status()).isEqualTo(404);
        assertThat(visitor.get("/console/templates/a.b?version=2").body()).isEqualTo(page.body());
        assertThat(visitor.get("/console/frame").header("Content-Security-Policy"))
                .contains("sandbox", "default-src 'none'", "img-src data:;")
                .doesNotContain("allow-scripts");
    }

    @Test
    void allThatThePageNamesComesFromTheNodeAndIsCachedForGood() {
        Api visitor = site.start("").anonymous();
        List<String> files = files(visitor);

        assertThat(files).anyMatch(file -> file.endsWith("/lib/preact.js")).allSatisfy(file -> {
            assertThat(file).startsWith("/console/assets/");
            assertThat(visitor.get(file).header("Cache-Control")).contains("immutable");
        });
        assertThat(encoding(visitor, files.get(0), "br, gzip")).isEqualTo("gzip");
        assertThat(encoding(visitor, files.get(0), "gzip;q=0")).isNull();
        assertThat(visitor.get("/console/assets/000000000000/main.js").status()).isEqualTo(404);
    }

    @Test
    void onlyAGatewayHasIt() {
        assertThat(site.start("roles: tracking").get("/console").status()).isEqualTo(404);
        assertThat(site.printed).noneMatch(banner -> banner.contains("/console"));
    }

    /** The paths that the page links to. */
    static List<String> files(Api visitor) {
        return Jsoup.parse(visitor.get("/console").body()).select("link").eachAttr("href");
    }

    private static String encoding(Api visitor, String file, String accepted) {
        return visitor.call("GET", file, BodyPublishers.noBody(), "Accept-Encoding", accepted)
                .join()
                .header("Content-Encoding");
    }
}

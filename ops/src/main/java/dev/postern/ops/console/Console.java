package dev.postern.ops.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.postern.core.http.ApiError;
import dev.postern.core.runtime.Sha256;
import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.Route;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.SortedMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * {@code /console}. Every view's path gives the one page, which names the other files below a hash of them all. So those
 * are cached for good, and a new release is seen at once. An instance is immutable, and serves every event loop.
 */
public final class Console {

    private static final String ROOT = "/console";
    private static final String FOR_GOOD = "public, max-age=31536000, immutable";
    private static final String NOT_WITHOUT_ASKING = "no-cache";

    private static final String PAGE_POLICY = """
            default-src 'none'; script-src 'self' 'sha256-%s'; style-src 'self'; img-src 'self'; connect-src 'self'; \
            frame-src 'self'; form-action 'none'; base-uri 'none'; frame-ancestors 'none'""";

    /**
     * Mail needs inline styles, which the page forbids, and a frame with {@code srcdoc} would inherit that. So the page
     * loads an empty document with this policy and moves the mail into it, for which they must share an origin.
     */
    private static final String MAIL_POLICY = """
            sandbox allow-same-origin allow-popups allow-popups-to-escape-sandbox; default-src 'none'; \
            style-src 'unsafe-inline'; img-src %s; font-src data:; form-action 'none'; base-uri 'none'; \
            frame-ancestors 'self'""";

    private static final String EMPTY_MAIL =
            "<!doctype html><meta name=\"referrer\" content=\"no-referrer\"><title>Mail</title>";

    private static @Nullable Console loaded;

    private final Map<String, Asset> assets = new HashMap<>();
    private final Asset frame = Asset.of("frame.html", EMPTY_MAIL.getBytes(UTF_8));
    private final Asset page;
    private final String pagePolicy;

    private Console(SortedMap<String, byte[]> files) {
        String base = ROOT + "/assets/" + fingerprint(files) + "/";
        String template = new String(requireNonNull(files.remove(Sources.PAGE)), UTF_8);
        files.forEach((name, content) -> assets.put(base + name, Asset.of(name, content)));
        // Without these, the browser would learn of the modules one level of imports at a time.
        String preloads = files.keySet().stream()
                .filter(name -> name.endsWith(".js"))
                .map(name -> "<link rel=\"modulepreload\" href=\"" + base + name + "\">")
                .collect(Collectors.joining("\n"));
        String html = template.replace("/ASSETS/", base).replace("<!-- PRELOADS -->", preloads);
        page = Asset.of(Sources.PAGE, html.getBytes(UTF_8));
        pagePolicy = PAGE_POLICY.formatted(Base64.getEncoder().encodeToString(Sha256.of(importMap(html))));
    }

    /** The first call reads and compresses the files, so it blocks. */
    public static synchronized Console load() {
        try {
            if (loaded == null) {
                loaded = new Console(Sources.read());
            }
            return loaded;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public void mount(Router router) {
        router.get("/").handler(request -> request.redirect(ROOT));
        reading(router, "/assets/*").handler(this::asset);
        reading(router, "/frame").handler(request -> frame(request, "data:"));
        reading(router, "/frame/images").handler(request -> frame(request, "data: http: https:"));
        reading(router, "/*").handler(request -> page.send(request.request(), NOT_WITHOUT_ASKING, pagePolicy));
    }

    private static Route reading(Router router, String path) {
        return router.get(ROOT + path).method(HttpMethod.HEAD);
    }

    private void asset(RoutingContext request) {
        Asset asset = assets.get(request.normalizedPath());
        if (asset == null) {
            throw ApiError.notFound("This release of the console has no such file");
        }
        asset.send(request.request(), FOR_GOOD, "default-src 'none'");
    }

    private void frame(RoutingContext request, String imageSources) {
        frame.send(request.request(), NOT_WITHOUT_ASKING, MAIL_POLICY.formatted(imageSources));
    }

    private static String fingerprint(SortedMap<String, byte[]> files) {
        StringBuilder all = new StringBuilder();
        files.forEach((name, content) -> all.append(name).append('\0').append(new String(content, UTF_8)));
        return HexFormat.of().formatHex(Sha256.of(all.toString()), 0, 6);
    }

    /** The page's only inline script. */
    private static String importMap(String html) {
        String tag = "<script type=\"importmap\">";
        int start = html.indexOf(tag) + tag.length();
        return html.substring(start, html.indexOf("</script>", start));
    }
}

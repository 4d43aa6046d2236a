package dev.postern.core.store;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.net.KeyCertOptions;
import io.vertx.core.net.PemKeyCertOptions;
import java.nio.file.Path;
import java.util.function.Function;
import javax.net.ssl.KeyManagerFactory;
import org.jspecify.annotations.Nullable;

/**
 * A client's certificate and key, as Vert.x takes them. Its own options for PEM put the key into a key store for each client,
 * which takes 10,000 rounds of hashing: seconds for a node's pools, while their connections wait. These do so once for each
 * content of the files.
 */
record ClientKey(Path certificate, Path key) implements KeyCertOptions {
    private record Content(Buffer certificate, Buffer key) {}

    private static final int REMEMBERED = 8;
    private static final Cache<Content, KeyManagerFactory> PARSED = Caffeine.newBuilder()
            .maximumSize(REMEMBERED)
            .executor(Runnable::run)
            .build();

    /** Reads the files, and throws {@link IllegalArgumentException} with a reason that follows a setting's name. */
    KeyManagerFactory read() {
        return PARSED.get(new Content(Certificates.read(certificate), Certificates.read(key)), this::parse);
    }

    @Override
    public KeyManagerFactory getKeyManagerFactory(Vertx vertx) {
        return read();
    }

    /** Only a server chooses its key by a name. */
    @Override
    public Function<String, @Nullable KeyManagerFactory> keyManagerFactoryMapper(Vertx vertx) {
        return serverName -> null;
    }

    @Override
    public KeyCertOptions copy() {
        return this;
    }

    // Given the files' content, Vert.x parses it without an instance.
    private KeyManagerFactory parse(Content pem) {
        try {
            return new PemKeyCertOptions()
                    .setCertValue(pem.certificate())
                    .setKeyValue(pem.key())
                    .getKeyManagerFactory(null);
        } catch (Exception e) {
            throw new IllegalArgumentException(
                    "names %s and %s, which must be a certificate and its RSA or EC key, in PEM without a passphrase"
                            .formatted(certificate, key),
                    e);
        }
    }
}

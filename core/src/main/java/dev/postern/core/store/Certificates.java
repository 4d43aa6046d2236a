package dev.postern.core.store;

import io.vertx.core.buffer.Buffer;
import io.vertx.core.net.ClientSSLOptions;
import io.vertx.core.net.PemTrustOptions;
import io.vertx.core.net.impl.KeyStoreHelper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import javax.net.ssl.KeyManager;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/**
 * The PEM files for TLS to a store.
 *
 * @param authorities who may vouch for the server; null for those that the JVM trusts
 * @param certificate the client's own chain, which goes with the key
 */
public record Certificates(
        @Nullable Path authorities,
        @Nullable Path certificate,
        @Nullable Path key) {

    public static final Certificates NONE = new Certificates(null, null, null);

    /** Reads the files, and throws {@link IllegalArgumentException} with a reason that follows a setting's name. */
    public Certificates checked() {
        trustManagers();
        keyManagers();
        return this;
    }

    /** Vert.x reads the files on a worker when it needs them. */
    ClientSSLOptions options() {
        ClientSSLOptions options = new ClientSSLOptions();
        if (authorities != null) {
            options.setTrustOptions(new PemTrustOptions().addCertPath(authorities.toString()));
        }
        if (certificate != null && key != null) {
            options.setKeyCertOptions(new ClientKey(certificate, key));
        }
        return options;
    }

    public TrustManager @Nullable [] trustManagers() {
        if (authorities == null) {
            return null;
        }
        Buffer pem = read(authorities);
        try {
            TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            factory.init(KeyStoreHelper.loadCA(Stream.of(pem)));
            return factory.getTrustManagers();
        } catch (Exception e) {
            throw new IllegalArgumentException("names " + authorities + ", which holds no certificate in PEM", e);
        }
    }

    public KeyManager @Nullable [] keyManagers() {
        return certificate == null || key == null
                ? null
                : new ClientKey(certificate, key).read().getKeyManagers();
    }

    static Buffer read(Path file) {
        String reason = "names " + file + ", which is not a file that this user can read";
        if (!Files.isRegularFile(file)) {
            throw new IllegalArgumentException(reason);
        }
        try {
            return Buffer.buffer(Files.readAllBytes(file));
        } catch (IOException e) {
            throw new IllegalArgumentException(reason, e);
        }
    }
}

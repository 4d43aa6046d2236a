package dev.postern.ops.store;

import dev.postern.core.store.Certificates;
import io.netty.handler.ssl.util.InsecureTrustManagerFactory;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.Properties;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGProperty;
import org.postgresql.ssl.WrappedFactory;

/**
 * Has the JDBC driver read the same files in the same way as the pools do, and nothing from {@code ~/.postgresql}. The
 * driver makes it by its name, and checks the host's name itself.
 */
public final class JdbcTls extends WrappedFactory {

    public JdbcTls(Properties properties) throws GeneralSecurityException {
        Certificates files = new Certificates(
                path(properties, PGProperty.SSL_ROOT_CERT),
                path(properties, PGProperty.SSL_CERT),
                path(properties, PGProperty.SSL_KEY));
        boolean verifies =
                properties.getProperty(PGProperty.SSL_MODE.getName(), "").startsWith("verify");
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(
                files.keyManagers(),
                verifies ? files.trustManagers() : InsecureTrustManagerFactory.INSTANCE.getTrustManagers(),
                null);
        factory = context.getSocketFactory();
    }

    private static @Nullable Path path(Properties properties, PGProperty property) {
        String path = properties.getProperty(property.getName());
        return path == null ? null : Path.of(path);
    }
}

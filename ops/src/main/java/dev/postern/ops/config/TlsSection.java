package dev.postern.ops.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.vertx.core.buffer.Buffer;
import io.vertx.core.net.PemKeyCertOptions;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.X509KeyManager;
import org.jspecify.annotations.Nullable;

/** Reads the {@code tls:} section and its two files, which may be one and the same. */
final class TlsSection {
    private static final int MAX_FILE_BYTES = 1 << 20;
    private static final Pattern CERTIFICATE = block("CERTIFICATE");
    private static final Pattern KEY = block("(?:RSA |EC )?PRIVATE KEY");

    private TlsSection() {}

    static @Nullable TlsIdentity read(Setting setting) {
        if (!setting.isPresent()) {
            return null;
        }
        Section section = setting.section();
        Setting keyFile = section.get("key_file").required();
        Optional<List<X509Certificate>> chain = parse(section.get("cert_file").required(), TlsSection::chain);
        Optional<String> key = parse(keyFile, TlsSection::keyBlock);
        section.refuseUnknownKeys();
        if (chain.isEmpty() || key.isEmpty()) {
            return null;
        }
        try {
            PrivateKey decoded = decode(key.get(), chain.get().get(0));
            if (belongTogether(decoded, chain.get().get(0))) {
                return new TlsIdentity(chain.get(), decoded);
            }
            keyFile.refuse("does not belong to the first certificate in tls.cert_file");
        } catch (Exception e) {
            keyFile.refuse("must be the RSA or EC key of the first certificate in tls.cert_file");
        }
        return null;
    }

    private static <T> Optional<T> parse(Setting file, Function<String, T> parser) {
        return file.asPath().flatMap(path -> file.as(name -> parser.apply(text(path))));
    }

    private static String text(Path file) {
        try (InputStream content = Files.newInputStream(file)) {
            return new String(content.readNBytes(MAX_FILE_BYTES), ISO_8859_1);
        } catch (NoSuchFileException e) {
            throw new IllegalArgumentException("names a file that does not exist", e);
        } catch (IOException e) {
            throw new IllegalArgumentException("must name a file that this user can read", e);
        }
    }

    private static List<X509Certificate> chain(String pem) {
        List<X509Certificate> chain = new ArrayList<>();
        try {
            for (Matcher block = CERTIFICATE.matcher(pem); block.find(); ) {
                chain.add((X509Certificate) CertificateFactory.getInstance("X.509")
                        .generateCertificate(
                                new ByteArrayInputStream(block.group().getBytes(ISO_8859_1))));
            }
        } catch (CertificateException e) {
            throw new IllegalArgumentException("holds a damaged certificate", e);
        }
        if (chain.isEmpty()) {
            throw new IllegalArgumentException("holds no PEM certificate, which starts with BEGIN CERTIFICATE");
        }
        return List.copyOf(chain);
    }

    private static String keyBlock(String pem) {
        Matcher block = KEY.matcher(pem);
        if (block.find()) {
            return block.group();
        }
        throw new IllegalArgumentException(
                pem.contains("ENCRYPTED")
                        ? "is protected by a passphrase; remove that with openssl pkey"
                        : "holds no PEM key, which starts with BEGIN PRIVATE KEY");
    }

    /** Vert.x reads PKCS #1 and SEC 1, which the JDK does not. It needs an instance of itself only to open files. */
    @SuppressWarnings("NullAway")
    private static PrivateKey decode(String key, X509Certificate own) throws Exception {
        String certificate = "-----BEGIN CERTIFICATE-----\n"
                + Base64.getEncoder().encodeToString(own.getEncoded()) + "\n-----END CERTIFICATE-----";
        PemKeyCertOptions pem =
                new PemKeyCertOptions().setKeyValue(Buffer.buffer(key)).setCertValue(Buffer.buffer(certificate));
        X509KeyManager keys = (X509KeyManager) pem.getKeyManagerFactory(null).getKeyManagers()[0];
        return keys.getPrivateKey(keys.chooseServerAlias(own.getPublicKey().getAlgorithm(), null, null));
    }

    /** Otherwise the mistake would show only as failed handshakes. */
    private static boolean belongTogether(PrivateKey key, X509Certificate certificate) throws GeneralSecurityException {
        Signature signature =
                Signature.getInstance(key.getAlgorithm().equals("EC") ? "SHA256withECDSA" : "SHA256withRSA");
        signature.initSign(key);
        byte[] signed = signature.sign();
        signature.initVerify(certificate.getPublicKey());
        return signature.verify(signed);
    }

    private static Pattern block(String label) {
        return Pattern.compile("-----BEGIN (" + label + ")-----[^-]++-----END \\1-----");
    }
}

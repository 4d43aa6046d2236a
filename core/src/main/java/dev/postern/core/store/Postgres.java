package dev.postern.core.store;

import dev.postern.core.runtime.Secret;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.net.NetClientOptions;
import io.vertx.pgclient.ChannelBinding;
import io.vertx.pgclient.PgBuilder;
import io.vertx.pgclient.PgConnectOptions;
import io.vertx.pgclient.SslMode;
import io.vertx.sqlclient.Pool;
import io.vertx.sqlclient.PoolOptions;
import io.vertx.sqlclient.SqlConnectOptions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Opens connections to the primary Postgres, each with a bound on every wait. */
public final class Postgres {

    public static final String SCHEMA = "postern";

    static final int STATEMENT_SECONDS = 10;

    private static final int CONNECT_SECONDS = 5;
    private static final int IDLE_SECONDS = 9;
    private static final int MAX_WAITERS = 256;
    private static final long KEEP_WARM_MILLIS = 5000;

    private static final Map<String, String> SETTINGS = Map.ofEntries(
            Map.entry("search_path", SCHEMA),
            Map.entry("statement_timeout", STATEMENT_SECONDS + "s"),
            Map.entry("idle_in_transaction_session_timeout", STATEMENT_SECONDS + "s"),
            // So that the server, too, ends a connection whose other side has vanished.
            Map.entry("tcp_keepalives_idle", "15"),
            Map.entry("tcp_keepalives_interval", "5"),
            Map.entry("tcp_keepalives_count", "3"),
            Map.entry("tcp_user_timeout", "30s"),
            // Statements count on seeing what a rival has just committed. A stricter level would fail them instead.
            Map.entry("default_transaction_isolation", "read committed"),
            Map.entry("work_mem", "32MB"),
            Map.entry("client_min_messages", "error"),
            Map.entry("jit", "off"));

    /**
     * A queue table is empty one moment and holds a million rows the next, so its statistics mislead. Hot statements
     * are written to reach every table through an index, and these settings leave the planner no other choice.
     */
    private static final Map<String, String> FIXED_PLANS = Map.ofEntries(
            Map.entry("plan_cache_mode", "force_generic_plan"),
            Map.entry("enable_seqscan", "off"),
            Map.entry("enable_bitmapscan", "off"),
            Map.entry("enable_hashjoin", "off"),
            Map.entry("enable_mergejoin", "off"),
            Map.entry("enable_memoize", "off"));

    private final Vertx vertx;
    private final PostgresAddress address;
    private final Primary primary;
    private final Map<String, String> defined = new ConcurrentHashMap<>();

    public Postgres(Vertx vertx, PostgresAddress address) {
        this.vertx = vertx;
        this.address = address;
        this.primary = new Primary(address.servers(), this::probe);
    }

    /** For work that must store nothing. No server listens on port 0, so every statement fails as in an outage. */
    public static Postgres absent(Vertx vertx) {
        return new Postgres(vertx, new PostgresAddress("127.0.0.1", 0, "none", "none", new Secret(""), "disable"));
    }

    /** Gives the connections of all later pools a value for {@code current_setting}. */
    public void define(String name, Secret value) {
        defined.put(name, value.reveal());
    }

    /** A pool for statements that run all the time, planned once. */
    public Database hotPool(String purpose, int connections) {
        return pool(purpose, connections, FIXED_PLANS);
    }

    /** A {@linkplain #hotPool hot pool} on the way of urgent mail, for which one connection stays open however quiet it is. */
    public Database readyPool(String purpose, int connections) {
        Database database = hotPool(purpose, connections);
        database.keepWarm(vertx, KEEP_WARM_MILLIS);
        return database;
    }

    /** A pool for searches and housekeeping, planned for their parameters. */
    public Database pool(String purpose, int connections) {
        return pool(purpose, connections, Map.of("plan_cache_mode", "force_custom_plan"));
    }

    private Database pool(String purpose, int connections, Map<String, String> plans) {
        Map<String, String> settings = new HashMap<>(SETTINGS);
        settings.putAll(plans);
        settings.putAll(defined);
        return open(primary, purpose, connections, settings);
    }

    private Future<?> probe(Server server) {
        Database database = open(new Primary(List.of(server), this::probe), "probe", 1, Map.of());
        return database.borrow().andThen(answered -> database.close());
    }

    private Database open(Primary target, String purpose, int connections, Map<String, String> settings) {
        Pool pool = PgBuilder.pool()
                .using(vertx)
                .connectingTo(() -> target.find().map(server -> options(server, purpose)))
                .with(new PoolOptions()
                        .setMaxSize(connections)
                        .setMaxWaitQueueSize(MAX_WAITERS)
                        .setConnectionTimeout(CONNECT_SECONDS)
                        .setIdleTimeout(IDLE_SECONDS))
                .with(new NetClientOptions()
                        .setConnectTimeout(CONNECT_SECONDS * 1000)
                        .setReadIdleTimeout(CONNECT_SECONDS))
                .build();
        return new Database(pool, target, settings);
    }

    private SqlConnectOptions options(Server server, String purpose) {
        return new PgConnectOptions()
                .setHost(server.host())
                .setPort(server.port())
                .setDatabase(address.database())
                .setUser(address.user())
                .setPassword(address.password().reveal())
                // The options below do the verifying. The client's own modes for it refuse the JVM's trust store.
                .setSslMode(address.verifiesServer() ? SslMode.REQUIRE : SslMode.of(address.sslMode()))
                .setSslOptions(address.certificates()
                        .options()
                        .setTrustAll(!address.verifiesServer())
                        .setHostnameVerificationAlgorithm(address.sslMode().equals("verify-full") ? "HTTPS" : ""))
                .setChannelBinding(ChannelBinding.of(address.channelBinding()))
                .setCachePreparedStatements(true)
                .setPreparedStatementCacheSqlFilter(statement -> true)
                // In place of the client's defaults, which have one that PgBouncer refuses.
                .setProperties(Map.of(
                        "application_name", "postern " + purpose, "client_encoding", "utf8", "DateStyle", "ISO"));
    }
}

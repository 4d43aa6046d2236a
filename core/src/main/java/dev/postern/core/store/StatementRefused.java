package dev.postern.core.store;

import io.vertx.pgclient.PgException;

/** Postgres has refused a statement for what it says. Its own exception quotes the failing row, which must stay out of the logs. */
public final class StatementRefused extends IllegalStateException {

    private static final long serialVersionUID = 1;

    private final String sqlState;

    StatementRefused(PgException cause) {
        super("Postgres refused a statement: " + cause.getErrorMessage() + " (" + cause.getSqlState() + ")");
        this.sqlState = cause.getSqlState();
    }

    public String sqlState() {
        return sqlState;
    }
}

package dev.postern.tracking.stats;

import io.vertx.sqlclient.Row;

/**
 * One row of a {@link Ledger}, in the form that both Postgres and Redis give it.
 *
 * @param field what tells it from the other rows of its segment and day
 * @param value the version of the fold that last changed it, and then its numbers, with spaces between
 */
record Cell(String field, String value) {

    static Cell of(Row row) {
        return new Cell(row.getString("field"), row.getString("value"));
    }

    String numbers() {
        return value.substring(value.indexOf(' ') + 1);
    }
}

/** Postgres and Redis: connections with bounded waits, and group commit. */
@NullMarked
package dev.postern.core.store;

import org.jspecify.annotations.NullMarked;

/** The upkeep of Postgres as a whole: its schema, partitions, clock and stalled sessions, and walks over whole tables. */
@NullMarked
package dev.postern.ops.store;

import org.jspecify.annotations.NullMarked;

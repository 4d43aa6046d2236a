package dev.postern.tracking.log;

import dev.postern.core.event.Event;
import io.vertx.core.Future;
import java.util.List;

/** Where tracking puts what it learns. */
public interface EventLog {

    /** Completes once the events are durable. Appending an event again changes nothing. */
    Future<?> append(List<Event> events);
}

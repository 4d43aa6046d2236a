/** The last changes to a message before it leaves: a way to unsubscribe, a text part, tracked links and the pixel. */
@NullMarked
package dev.postern.dispatcher.render;

import org.jspecify.annotations.NullMarked;

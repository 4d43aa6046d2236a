/** Where events go to be recorded, and the turns that nodes take at recording opens and clicks. */
@NullMarked
package dev.postern.tracking.log;

import org.jspecify.annotations.NullMarked;

/** Reads HTML in one pass, without a tree, and derives plain text from it. */
@NullMarked
package dev.postern.core.html;

import org.jspecify.annotations.NullMarked;

/** Which client keeps its connection when there are too many, for SMTP and HTTP alike. */
@NullMarked
package dev.postern.gateway.connection;

import org.jspecify.annotations.NullMarked;

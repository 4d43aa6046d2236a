/** Load on a user's own installation, in the sandbox of a test key and through the API alone. */
@NullMarked
package dev.postern.benchmarks.remote;

import org.jspecify.annotations.NullMarked;

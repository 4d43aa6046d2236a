/** What every service must respect: sealed secrets and erased addresses. */
@NullMarked
package dev.postern.core.privacy;

import org.jspecify.annotations.NullMarked;

/**
 * A decoder of Zstandard, as RFC 8878 defines it. The libraries that run on Java 17 use either {@code sun.misc.Unsafe}
 * or native code, and newer versions of Java print a warning for both.
 */
@NullMarked
package org.shapefit.io.internal.zstd;

import org.jspecify.annotations.NullMarked;

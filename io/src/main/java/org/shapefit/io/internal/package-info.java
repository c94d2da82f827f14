/** Decoding, splitting and parsing users' files. Not for users: it changes without notice. */
@NullMarked
package org.shapefit.io.internal;

import org.jspecify.annotations.NullMarked;

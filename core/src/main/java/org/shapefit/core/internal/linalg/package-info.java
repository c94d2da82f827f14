/** Vectors, matrices, factorisations and searches in sorted values. Not for users: it changes without notice. */
@NullMarked
package org.shapefit.core.internal.linalg;

import org.jspecify.annotations.NullMarked;

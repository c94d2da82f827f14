/** The algorithms behind the quadratic programs. Not for users: it changes without notice. */
@NullMarked
package org.shapefit.core.internal.qp;

import org.jspecify.annotations.NullMarked;

/** The polynomial pieces behind the bases. Not for users: it changes without notice. */
@NullMarked
package org.shapefit.splines.internal;

import org.jspecify.annotations.NullMarked;

/** The weights of the mixture laws: exact, or by simulation. Not for users: it changes without notice. */
@NullMarked
package org.shapefit.inference.internal.mixture;

import org.jspecify.annotations.NullMarked;

/** The kernels of the unsmoothed fits. Not for users: it changes without notice. */
@NullMarked
package org.shapefit.isotonic.internal;

import org.jspecify.annotations.NullMarked;

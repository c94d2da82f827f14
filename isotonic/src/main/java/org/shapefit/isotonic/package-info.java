/** Exact, unsmoothed fits under order and curvature constraints. Start from {@link org.shapefit.isotonic.Isotonic}. */
@NullMarked
package org.shapefit.isotonic;

import org.jspecify.annotations.NullMarked;

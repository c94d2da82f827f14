/**
 * Spline spaces: their knots, polynomial pieces, roughness, shape conditions and tensor products. Not for users: it
 * changes without notice.
 */
@NullMarked
package org.shapefit.splines.internal;

import org.jspecify.annotations.NullMarked;

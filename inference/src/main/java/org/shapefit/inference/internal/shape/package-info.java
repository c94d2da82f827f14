/**
 * The test of a curve's shape against any other curve, on projections of the shape's whole cone. Not for users: it
 * changes without notice.
 */
@NullMarked
package org.shapefit.inference.internal.shape;

import org.jspecify.annotations.NullMarked;

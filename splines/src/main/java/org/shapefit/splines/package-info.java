/** B-spline bases with their derivatives, roughness penalty and shape constraints. Nothing here fits data. */
@NullMarked
package org.shapefit.splines;

import org.jspecify.annotations.NullMarked;

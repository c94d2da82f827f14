/**
 * The one criterion, and the one search, for smoothing parameters, variances and correlations. Not for users: it
 * changes without notice.
 */
@NullMarked
package org.shapefit.glm.internal.variance;

import org.jspecify.annotations.NullMarked;

/**
 * The covariance of the coefficients: the one source for summaries, bands, tests and profiles. Not for users: it
 * changes without notice.
 */
@NullMarked
package org.shapefit.glm.internal.covariance;

import org.jspecify.annotations.NullMarked;

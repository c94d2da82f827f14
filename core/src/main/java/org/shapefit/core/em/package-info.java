/**
 * An engine for EM and MM algorithms. Write a {@link org.shapefit.core.em.MonotoneMap}, and
 * {@link org.shapefit.core.em.Em} gives it acceleration, linear restrictions and standard errors. A model may implement
 * more of this package's interfaces; whatever derivative it lacks is found numerically.
 */
@NullMarked
package org.shapefit.core.em;

import org.jspecify.annotations.NullMarked;

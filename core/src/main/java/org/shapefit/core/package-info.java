/**
 * Linear constraints, quadratic programs, constrained least squares and cone projection. Every answer has passed a
 * check of its optimality conditions; a problem without one throws a {@link org.shapefit.core.SolverException}.
 */
@NullMarked
package org.shapefit.core;

import org.jspecify.annotations.NullMarked;

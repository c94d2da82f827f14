/**
 * An engine for EM and MM algorithms. Write a {@link org.shapefit.core.em.MonotoneMap}, and
 * {@link org.shapefit.core.em.Em} gives it acceleration, linear restrictions and standard errors. A model may implement
 * more of this package's interfaces; whatever derivative it lacks is found numerically. If its parameters sum to 1, or
 * obey any other constraint by their nature, it must implement {@link org.shapefit.core.em.OwnConstraints}.
 *
 * <pre>{@code
 * // Exponential lifetimes: 9 failures and 12 censored subjects, in 359 weeks.
 * class Lifetimes implements MonotoneMap {
 *     public double value(double[] rate) { return 9 * Math.log(rate[0]) - 359 * rate[0]; }
 *     public boolean isInDomain(double[] rate) { return rate[0] > 0; }
 *     public double[] update(double[] rate) { return new double[] {21 / (359 + 12 / rate[0])}; }
 * }
 *
 * String table = Em.of(new Lifetimes()).withNames("rate").subjectTo("rate <= 0.1").fit(1.0).summary();
 * }</pre>
 */
@NullMarked
package org.shapefit.core.em;

import org.jspecify.annotations.NullMarked;

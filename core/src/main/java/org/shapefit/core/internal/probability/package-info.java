/**
 * Tails, quantiles and samplers, from Commons Statistics, Numbers and RNG. Not for users: it changes without notice.
 */
@NullMarked
package org.shapefit.core.internal.probability;

import org.jspecify.annotations.NullMarked;

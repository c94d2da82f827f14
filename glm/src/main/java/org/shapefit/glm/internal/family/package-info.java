/** Distributions and losses, as functions of the linear predictor. Not for users: it changes without notice. */
@NullMarked
package org.shapefit.glm.internal.family;

import org.jspecify.annotations.NullMarked;

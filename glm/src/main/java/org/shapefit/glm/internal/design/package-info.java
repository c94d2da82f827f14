/**
 * A model's terms built on the data, with its named coefficients and constraints. Not for users: it changes without
 * notice.
 */
@NullMarked
package org.shapefit.glm.internal.design;

import org.jspecify.annotations.NullMarked;

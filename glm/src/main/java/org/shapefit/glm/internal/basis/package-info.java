/**
 * The columns that terms add to a design: all that a saved model needs to predict. Not for users: it changes without
 * notice.
 */
@NullMarked
package org.shapefit.glm.internal.basis;

import org.jspecify.annotations.NullMarked;

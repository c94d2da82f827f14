/** The choice of smoothing parameters. Not for users: it changes without notice. */
@NullMarked
package org.shapefit.glm.internal.smooth;

import org.jspecify.annotations.NullMarked;

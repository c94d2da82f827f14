/**
 * All that other modules may see of the fitter; they may also use the tables of {@code data}. Not for users: it changes
 * without notice.
 */
@NullMarked
package org.shapefit.glm.internal.spi;

import org.jspecify.annotations.NullMarked;

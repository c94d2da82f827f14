/**
 * Generalised linear and additive models whose terms may have a known shape. Start from {@link org.shapefit.glm.Glm}
 * and {@link org.shapefit.glm.Table}.
 */
@NullMarked
package org.shapefit.glm;

import org.jspecify.annotations.NullMarked;

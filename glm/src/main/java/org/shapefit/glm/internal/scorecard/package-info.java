/** Rating tables: a fitted model evaluated over bands of its columns, and the model that those bands make. */
@NullMarked
package org.shapefit.glm.internal.scorecard;

import org.jspecify.annotations.NullMarked;

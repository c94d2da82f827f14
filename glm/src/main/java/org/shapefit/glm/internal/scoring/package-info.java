/** A fitted model in other forms: compiled for single rows, and written as SQL. */
@NullMarked
package org.shapefit.glm.internal.scoring;

import org.jspecify.annotations.NullMarked;

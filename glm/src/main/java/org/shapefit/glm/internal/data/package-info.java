/** Columns, expressions on them, and sources of rows. Not for users: it changes without notice. */
@NullMarked
package org.shapefit.glm.internal.data;

import org.jspecify.annotations.NullMarked;

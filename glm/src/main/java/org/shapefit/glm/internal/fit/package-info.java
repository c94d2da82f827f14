/** The fitter, which sees the rows only through addable summaries. Not for users: it changes without notice. */
@NullMarked
package org.shapefit.glm.internal.fit;

import org.jspecify.annotations.NullMarked;

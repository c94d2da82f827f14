/** Kinds of term, and the bases that they build from data. Not for users: it changes without notice. */
@NullMarked
package org.shapefit.glm.internal.terms;

import org.jspecify.annotations.NullMarked;

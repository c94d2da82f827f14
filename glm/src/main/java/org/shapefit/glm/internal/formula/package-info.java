/** The parsers of formulas and constraints. Not for users: it changes without notice. */
@NullMarked
package org.shapefit.glm.internal.formula;

import org.jspecify.annotations.NullMarked;

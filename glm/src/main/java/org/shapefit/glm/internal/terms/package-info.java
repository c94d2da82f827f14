/** The kinds of term, each of which builds, describes and tests itself. Not for users: it changes without notice. */
@NullMarked
package org.shapefit.glm.internal.terms;

import org.jspecify.annotations.NullMarked;

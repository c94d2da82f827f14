/** The normal law of the random effects, and the likelihood with those effects integrated out. */
@NullMarked
package org.shapefit.glm.internal.groups;

import org.jspecify.annotations.NullMarked;

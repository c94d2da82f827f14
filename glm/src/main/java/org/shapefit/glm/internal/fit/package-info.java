/**
 * The constrained Newton iteration: its start, its steps and when it stops. Not for users: it changes without notice.
 */
@NullMarked
package org.shapefit.glm.internal.fit;

import org.jspecify.annotations.NullMarked;

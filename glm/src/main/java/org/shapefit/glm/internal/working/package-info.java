/**
 * The quadratic model of the deviance that a pass over the rows gives, and its coordinates. Not for users: it changes
 * without notice.
 */
@NullMarked
package org.shapefit.glm.internal.working;

import org.jspecify.annotations.NullMarked;

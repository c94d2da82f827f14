/**
 * The passes over the rows, which give a quadratic model of the deviance, and the correlation of their errors. Not for
 * users: it changes without notice.
 */
@NullMarked
package org.shapefit.glm.internal.likelihood;

import org.jspecify.annotations.NullMarked;

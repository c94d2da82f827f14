/**
 * The information plus the penalties: its coordinates, its storage and its inverse. Not for users: it changes without
 * notice.
 */
@NullMarked
package org.shapefit.glm.internal.system;

import org.jspecify.annotations.NullMarked;

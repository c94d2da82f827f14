/**
 * A finished fit and its model: what is reported, saved and offered to other modules. Not for users: it changes without
 * notice.
 */
@NullMarked
package org.shapefit.glm.internal.model;

import org.jspecify.annotations.NullMarked;

/** The way for sibling modules to reach what the public classes wrap. Not for users: it changes without notice. */
@NullMarked
package org.shapefit.glm.internal;

import org.jspecify.annotations.NullMarked;

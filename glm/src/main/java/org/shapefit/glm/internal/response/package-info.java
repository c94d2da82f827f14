/** One class for each law or loss, with all that is known of it. Not for users: it changes without notice. */
@NullMarked
package org.shapefit.glm.internal.response;

import org.jspecify.annotations.NullMarked;

/** Checks of users' arguments. Not for users: it changes without notice. */
@NullMarked
package org.shapefit.core.internal.check;

import org.jspecify.annotations.NullMarked;

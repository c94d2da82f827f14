/** Numbers, names and lists as messages spell them. Not for users: it changes without notice. */
@NullMarked
package org.shapefit.core.internal.text;

import org.jspecify.annotations.NullMarked;

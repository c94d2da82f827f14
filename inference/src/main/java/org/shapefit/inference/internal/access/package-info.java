/** How sibling modules reach the inside of public classes. Not for users: it changes without notice. */
@NullMarked
package org.shapefit.inference.internal.access;

import org.jspecify.annotations.NullMarked;

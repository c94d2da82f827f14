/** The fit of a function that is convex in several variables at once. It may change in any release. */
@NullMarked
package org.shapefit.isotonic.internal.joint;

import org.jspecify.annotations.NullMarked;

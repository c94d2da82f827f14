/** Short programs that use only ShapeFit's public interfaces. */
@NullMarked
package org.shapefit.examples;

import org.jspecify.annotations.NullMarked;

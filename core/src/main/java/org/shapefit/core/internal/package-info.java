/**
 * Checks, threading and dense linear algebra shared by ShapeFit's modules. Not for users: it changes without notice.
 */
@NullMarked
package org.shapefit.core.internal;

import org.jspecify.annotations.NullMarked;

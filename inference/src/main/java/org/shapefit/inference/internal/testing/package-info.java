/** The fits behind a test, and the laws that they are referred to. Not for users: it changes without notice. */
@NullMarked
package org.shapefit.inference.internal.testing;

import org.jspecify.annotations.NullMarked;

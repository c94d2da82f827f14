/** The search among many models. Not for users: it changes without notice. */
@NullMarked
package org.shapefit.inference.internal.search;

import org.jspecify.annotations.NullMarked;

/** The format of model files, and each kind of model that it holds. Not for users: it changes without notice. */
@NullMarked
package org.shapefit.scoring.internal;

import org.jspecify.annotations.NullMarked;

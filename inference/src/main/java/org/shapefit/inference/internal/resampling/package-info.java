/** New data from old, for the bootstrap and for simulated nulls. Not for users: it changes without notice. */
@NullMarked
package org.shapefit.inference.internal.resampling;

import org.jspecify.annotations.NullMarked;

/**
 * What a shape means for every kind of curve: its conditions, and its rule beyond the data. Not for users: it changes
 * without notice.
 */
@NullMarked
package org.shapefit.core.internal.shape;

import org.jspecify.annotations.NullMarked;

/** Model files, JSON, and output that is whole or absent. */
@NullMarked
package org.shapefit.io.internal;

import org.jspecify.annotations.NullMarked;

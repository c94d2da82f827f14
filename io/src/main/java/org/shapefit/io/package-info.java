/** Reading and writing tables and model files. Nothing is left half-written, and no result depends on the locale. */
@NullMarked
package org.shapefit.io;

import org.jspecify.annotations.NullMarked;

/** Output that is whole or absent, and what sibling modules may know of a model file. */
@NullMarked
package org.shapefit.io.internal;

import org.jspecify.annotations.NullMarked;

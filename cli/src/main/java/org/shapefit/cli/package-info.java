/** The {@code shapefit} command: arguments and printing, with no statistics. */
@NullMarked
package org.shapefit.cli;

import org.jspecify.annotations.NullMarked;

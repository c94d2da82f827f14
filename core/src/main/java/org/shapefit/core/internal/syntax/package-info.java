/** The text that users write: its lexical rules, linear statements, and the names of parameters. */
@NullMarked
package org.shapefit.core.internal.syntax;

import org.jspecify.annotations.NullMarked;

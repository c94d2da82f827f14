/**
 * Work shared among threads, with results that do not depend on their number. Not for users: it changes without notice.
 */
@NullMarked
package org.shapefit.core.internal.parallel;

import org.jspecify.annotations.NullMarked;

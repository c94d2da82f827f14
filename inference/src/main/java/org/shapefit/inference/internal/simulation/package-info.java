/**
 * Seeded, repeated work whose results do not depend on the number of threads. Not for users: it changes without notice.
 */
@NullMarked
package org.shapefit.inference.internal.simulation;

import org.jspecify.annotations.NullMarked;

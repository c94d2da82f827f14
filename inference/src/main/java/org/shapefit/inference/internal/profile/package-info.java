/** Profile likelihoods, and the search for an interval's ends. Not for users: it changes without notice. */
@NullMarked
package org.shapefit.inference.internal.profile;

import org.jspecify.annotations.NullMarked;

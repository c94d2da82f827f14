package org.shapefit.spark;

import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Unseen;

/** The values of {@link ShapeParams#handleInvalid}. */
enum Invalid {
    ERROR(Unseen.ERROR),
    SKIP(Unseen.MISSING),
    KEEP(Unseen.AVERAGE);

    final Unseen unseen;

    Invalid(Unseen unseen) {
        this.unseen = unseen;
    }

    static Invalid parse(String name) {
        return Spelling.constant(Invalid.class, "rule", name);
    }
}

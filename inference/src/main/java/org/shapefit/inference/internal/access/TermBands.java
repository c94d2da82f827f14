package org.shapefit.inference.internal.access;

import java.util.function.BiFunction;
import org.shapefit.core.internal.access.Bridge;
import org.shapefit.glm.GlmModel;
import org.shapefit.inference.Bands;

/** Opens the bands of a term by its position, since two terms may share a label. */
public final class TermBands {
    /** {@link Bands} gives the function. */
    public static final Bridge<BiFunction<GlmModel, Integer, Bands>> BRIDGE = new Bridge<>(Bands.class);

    private TermBands() {}

    /** Returns the bands of a model's term, counting the intercept. */
    public static Bands of(GlmModel model, int term) {
        return BRIDGE.get().apply(model, term);
    }
}

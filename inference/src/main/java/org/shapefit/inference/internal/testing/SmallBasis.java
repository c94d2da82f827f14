package org.shapefit.inference.internal.testing;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.glm.internal.spi.Size;

/**
 * The mixture laws hold for unpenalised fits, so each penalised term gives way to a small basis chosen from x alone.
 */
public final class SmallBasis {
    /** The functions for the term under test, and for the others. */
    private static final int TESTED = 6;

    private static final int OTHER = 9;

    private static final int ROWS_PER_FUNCTION = 5;

    private SmallBasis() {}

    /** Returns the fit of the model without penalties, given which terms are under test. */
    public static FitView refit(FitView fit, IntPredicate tested, List<String> notes) {
        long room = Math.max(4, fit.moments().count() / ROWS_PER_FUNCTION / Math.max(1, fit.penalisedTerms().length));
        Map<Integer, Size> sizes = new TreeMap<>();
        for (int term : fit.penalisedTerms()) {
            sizes.put(term, new Size(Math.min(room, tested.test(term) ? TESTED : OTHER), false));
        }
        return fit.unpenalised(sizes, notes);
    }
}

package org.shapefit.inference;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.shapefit.glm.internal.fit.Fit;
import org.shapefit.glm.internal.terms.Basis;
import org.shapefit.glm.internal.terms.BuiltTerm;
import org.shapefit.glm.internal.terms.CurveBasis;
import org.shapefit.glm.internal.terms.CurveSpec;
import org.shapefit.glm.internal.terms.OptionSpec;
import org.shapefit.glm.internal.terms.TermOptions;
import org.shapefit.glm.internal.terms.TermSpec;

/**
 * The mixture laws hold for unpenalised fits, so each penalised term gives way to a small basis chosen from x alone.
 */
final class SmallBasis {
    private static final int TESTED = 6;
    private static final int OTHER = 9;
    private static final int SURFACE = 3;
    private static final int ROWS_PER_FUNCTION = 5;

    private SmallBasis() {}

    /** Returns the fit of the model without penalties; the term with the given label, if any, is the one under test. */
    static Fit refit(Fit fit, String tested, List<String> notes) {
        Map<String, BuiltTerm> penalised = new HashMap<>();
        fit.problem().design().terms().stream()
                .filter(term -> term.roughness() != null)
                .forEach(term -> penalised.put(term.label(), term));
        if (penalised.isEmpty()) {
            return fit;
        }
        long room = Math.max(4, fit.problem().moments().count() / ROWS_PER_FUNCTION / penalised.size());
        List<TermSpec> terms = new ArrayList<>();
        for (TermSpec term : fit.spec().formula().terms()) {
            BuiltTerm built = penalised.get(term.label());
            if (built != null && term instanceof OptionSpec spline) {
                terms.add(unpenalised(
                        spline,
                        built.basis(),
                        Math.min(room, tested.isEmpty() || tested.equals(term.label()) ? TESTED : OTHER)));
                notes.add("The penalised term " + term.label() + " was taken as "
                        + terms.get(terms.size() - 1).text() + ".");
            } else {
                terms.add(term);
            }
        }
        return Fit.of(
                fit.spec().withFormula(fit.spec().formula().withTerms(terms)),
                fit.problem().rows());
    }

    private static TermSpec unpenalised(OptionSpec term, Basis basis, long most) {
        Map<String, Object> options = new LinkedHashMap<>(term.options().values());
        // The lowest degree at which the shape's conditions are exact keeps them few and independent.
        double degree = term instanceof CurveSpec curve
                        && (curve.shape() == null || curve.shape().curvature() != 0)
                ? 3
                : 2;
        if (!(options.get("knots") instanceof List)) {
            options.remove("knots");
            double size = basis instanceof CurveBasis curve
                    ? Math.min(
                            most,
                            curve.size()
                                    - (options.containsKey("k")
                                            ? 0
                                            : curve.space().degree() - 1))
                    : SURFACE;
            options.put("k", size);
            options.put("degree", Math.min(size - 1, Math.min(degree, (Double)
                    options.getOrDefault("degree", degree))));
        }
        options.put("lambda", 0.0);
        return term.withOptions(new TermOptions(options));
    }
}

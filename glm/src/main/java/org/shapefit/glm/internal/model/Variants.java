package org.shapefit.glm.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.shapefit.glm.internal.design.ModelSpec;
import org.shapefit.glm.internal.spi.Size;
import org.shapefit.glm.internal.terms.TermSpec;
import org.shapefit.glm.internal.working.Problem;

/** The fits to the same rows, with some terms changed or left out, that tests compare a fit with. */
record Variants(ModelSpec spec, Problem problem) {
    private List<TermSpec> terms() {
        return new ArrayList<>(problem.design().predictor().terms());
    }

    Fit unpenalised(Map<Integer, Size> sizes, List<String> replacements) {
        List<TermSpec> terms = terms();
        sizes.forEach((t, size) -> terms.set(t, terms.get(t).unpenalised(problem.rows(), size)));
        ModelSpec plain = Estimation.replaced(spec, terms);
        Fit fit = new Fit(plain, Estimation.estimate(plain, problem.rows(), new ArrayList<>()), List.of());
        sizes.keySet()
                .forEach(t -> replacements.add(terms.get(t).label() + " on "
                        + fit.design().predictor().bases().get(t).size() + " functions"));
        return fit;
    }

    /** Returns nothing if none of the chosen terms changes. */
    Optional<Fit> smoothed(Set<Integer> chosen) {
        List<TermSpec> terms = terms();
        chosen.stream()
                .filter(t -> terms.get(t).isUnsmoothed())
                .forEach(t -> terms.set(t, terms.get(t).smoothed()));
        return terms.equals(terms())
                ? Optional.empty()
                : Optional.of(Fit.of(Estimation.replaced(spec, terms), problem.rows()));
    }

    boolean canDrop(int term) {
        List<TermSpec> terms = terms();
        // An interaction's coding depends on which of its margins the model has.
        return problem.design().hasIntercept()
                && IntStream.range(0, terms.size())
                        .noneMatch(t -> t != term
                                && terms.get(t)
                                        .variables()
                                        .containsAll(terms.get(term).variables()));
    }

    Fit without(int term) {
        List<TermSpec> terms = terms();
        terms.remove(term);
        return Fit.of(Estimation.replaced(spec, terms), problem.rows());
    }
}

package org.shapefit.glm.internal.model;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.LocalRows;
import org.shapefit.glm.internal.response.Cox;
import org.shapefit.glm.internal.response.CoxChecks;
import org.shapefit.glm.internal.response.Observations;
import org.shapefit.glm.internal.spi.Effect;
import org.shapefit.glm.internal.spi.Uncertainty;
import org.shapefit.glm.internal.terms.BuiltTerm;
import org.shapefit.glm.internal.terms.Predictor;

/**
 * What is said of a fit whose rows are compared within sets: how well it ranks them, and whether its hazards are
 * proportional.
 */
public record SetChecks(Fit fit) {
    /** The key of the test of all the terms together. */
    private static final String ALL = "(all terms)";

    /** A term of more coefficients than this is tested as a whole, as a curve is. */
    private static final int MOST_COLUMNS = 20;

    private Frame rows() {
        return ((LocalRows) fit.estimate().likelihood().rows()).frame();
    }

    private double[] etas() {
        return fit.estimate().predictor().evaluate(rows(), fit.estimate().beta());
    }

    private Observations observed() {
        return fit.spec.outcome().read(rows());
    }

    /** Returns Harrell's concordance; NaN for any other family, or without a pair to compare. */
    public double concordance() {
        if (!fit.estimate().law().isPartial()) {
            return Double.NaN;
        }
        double[] pairs = fit.estimate()
                .law()
                .comparisons(rows(), observed())
                .orElseThrow()
                .concordance(etas());
        return pairs[0] / pairs[1];
    }

    /**
     * Returns the test of proportional hazards for each fixed term that has an effect, and for them all; none for any
     * other family.
     */
    public Map<String, CoxChecks.Test> proportionality() {
        Map<String, CoxChecks.Test> tests = new LinkedHashMap<>();
        if (!(fit.estimate().law() instanceof Cox cox) || fit.estimate().separated()) {
            return tests;
        }
        List<BuiltTerm> terms = fit.design().terms();
        int[] fixed =
                Vectors.which(terms.size(), t -> t > 0 && !terms.get(t).spec().isRandom());
        List<CoxChecks.Test> found = new CoxChecks(cox, rows(), observed(), etas())
                .proportionality(Lists.of(fixed.length, k -> columns(fixed[k])));
        for (int k = 0; k <= fixed.length; k++) {
            if (found.get(k).degrees() > 0) {
                tests.put(k < fixed.length ? terms.get(fixed[k]).spec().label() : ALL, found.get(k));
            }
        }
        return tests;
    }

    /** Returns a slope's or a factor's own columns, or else the term's fitted values. */
    private double[][] columns(int term) {
        BuiltTerm built = fit.design().terms().get(term);
        Predictor alone = fit.design().predictor().alone(term);
        int size = built.basis().size();
        if (!built.basis().isParametric() || !built.restrictions().isEmpty() || size > MOST_COLUMNS) {
            double[] values = alone.evaluate(
                    rows(), fit.design().predictor().part(term, fit.estimate().beta()));
            // A term that its shape holds flat has only rounding left.
            return Vectors.largest(values) < Math.sqrt(Vectors.EPSILON) ? new double[0][] : new double[][] {values};
        }
        return built.coefficients().values().stream()
                .map(column -> alone.evaluate(rows(), Vectors.unit(size, column)))
                .toArray(double[][]::new);
    }

    /** Returns the standard error of each row's log cumulative hazard at a time. */
    double[] survivalErrors(Frame frame, double time) {
        FittedModel model = fit.model();
        Uncertainty uncertainty = model.uncertainty();
        if (!(model.law() instanceof Cox cox) || uncertainty == null) {
            throw new IllegalArgumentException("this band needs a fit of the cox family, but this is "
                    + model.law().name() + "; for a weibull or lognormal model use forSurvival");
        }
        Checks.require(
                !fit.robustness().sandwich() && !fit.hasVariances(),
                "a survival curve of the cox family has no band under robust or clustered errors, or with random effects");
        CoxChecks checks = new CoxChecks(cox, rows(), observed(), etas());
        List<Optional<List<Integer>>> fitted = cox.baseline().keys(model.strata(cox, rows()));
        List<Optional<List<Integer>>> keys = cox.baseline().keys(model.strata(cox, frame));
        Effect effect = model.linearPredictor();
        double[] errors = Vectors.filled(frame.size(), Double.NaN);
        for (Optional<List<Integer>> key :
                keys.stream().filter(Optional::isPresent).distinct().toList()) {
            CoxChecks.Spread spread = checks.spread(fitted.indexOf(key), time);
            double[] mean = new double[model.beta().length];
            model.predictor().design(rows()).addTransposed(spread.weights(), mean);
            int[] own = Vectors.which(frame.size(), row -> keys.get(row).equals(key));
            double[] found = effect.map(
                    frame.select(own),
                    block -> Arrays.stream(effect.rows(block))
                            .mapToDouble(row -> Math.sqrt(spread.variance()
                                    + uncertainty.covariance().variance(row.plus(-1, SparseRow.of(mean), 0))))
                            .toArray());
            IntStream.range(0, own.length).forEach(k -> errors[own[k]] = found[k]);
        }
        return errors;
    }
}

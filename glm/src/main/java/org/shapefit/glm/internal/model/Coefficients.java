package org.shapefit.glm.internal.model;

import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.core.internal.probability.Tails;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.covariance.Sampling;
import org.shapefit.glm.internal.design.Design;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.system.Problem;
import org.shapefit.glm.internal.terms.BuiltTerm;
import org.shapefit.glm.internal.terms.Intercept;

/** A fit's named coefficients: their errors and intervals, and which of them a bound holds. */
public final class Coefficients {
    /** A share of a constraint this small is the rounding of an exact zero. */
    private static final double NO_PART = 1e-10;

    /** The coefficients in a covariance times those in the model may be this many, which take 72 MB. */
    private static final long MOST_ENTRIES = 9_000_000;

    /**
     * A coefficient with its error and Wald interval, and whether its exponential is a ratio.
     *
     * @param hazard the same for its log hazard ratio, if it is a log time ratio that implies one
     */
    public record Row(
            String name,
            double estimate,
            double error,
            double lower,
            double upper,
            boolean ratio,
            @Nullable Row hazard) {}

    private Coefficients() {}

    /** Returns the rows of a term's coefficients. */
    public static Stream<Row> rows(Fit fit, BuiltTerm term, double level) {
        ToDoubleFunction<String> errors = standardError(fit);
        Map<Double, Double> multipliers = new HashMap<>();
        boolean ratio =
                !fit.model().law().ratio().isEmpty() && !term.spec().variables().isEmpty();
        ToDoubleBiFunction<SparseRow, Double> halfWidth = (row, error) -> error.isNaN()
                ? error
                : error
                        * Math.sqrt(fit.sampling().understatement(row))
                        * multipliers.computeIfAbsent(
                                fit.sampling().degrees(row), degrees -> Tails.multiplier(level, degrees));
        Law law = fit.model().law();
        return fit.design().names(term).map(name -> {
            double estimate = Objects.requireNonNull(fit.model().coefficients().get(name));
            double error = errors.applyAsDouble(name);
            SparseRow row = fit.design().named(name);
            Row hazard = null;
            if (ratio && law.hasProportionalHazards()) {
                // The log hazard ratio is −β/σ, and the delta method takes its gradient in β and log σ.
                double sigma = law.scale().orElseThrow();
                double log = 0.0 - estimate / sigma;
                SparseRow gradient = SparseRow.ZERO
                        .plus(-1 / sigma, row, 0)
                        .plus(-log, fit.design().named(law.ownNames().get(0)), 0);
                double own = Double.isNaN(error) ? error : fit.sampling().standardError(gradient);
                double reach = halfWidth.applyAsDouble(gradient, own);
                hazard = new Row(name, log, own, log - reach, log + reach, true, null);
            }
            double half = halfWidth.applyAsDouble(row, error);
            return new Row(name, estimate, error, estimate - half, estimate + half, ratio, hazard);
        });
    }

    /** Returns NaN for a coefficient that is aliased or unbounded, or that only a shape or a bound settles. */
    static ToDoubleFunction<String> standardError(Fit fit) {
        Estimate estimate = fit.estimate();
        Sampling sampling = fit.sampling;
        Problem problem = estimate.problem();
        // As in R, an aliased column is taken as left out: it has no error, and the others have that of the smaller
        // model.
        List<Restriction> restrictions = estimate.bounds().restrictions();
        boolean settled = problem.aliasing().isSettledBy(restrictions);
        BitSet aliased = settled ? new BitSet() : problem.aliasing().columns();
        Predicate<SparseRow> leftToBounds =
                settled ? row -> false : problem.aliasing().leftTo(restrictions);
        Set<String> open = new HashSet<>(fit.separation.unbounded());
        problem.fewestKnots()
                .keySet()
                .forEach(term -> open.addAll(
                        problem.design().terms().get(term).coefficients().keySet()));
        if (problem.fewestKnots().containsKey(problem.design().host())) {
            open.add(Intercept.NAME);
        }
        return name -> {
            SparseRow row = problem.design().named(name);
            return sampling == null
                            || open.contains(name)
                            || aliased.get(ownColumn(problem.design(), row))
                            || leftToBounds.test(row)
                    ? Double.NaN
                    : sampling.standardError(row);
        };
    }

    /**
     * Returns the covariance of some coefficients, with NaN in the row and column of any that has no standard error.
     */
    public static double[][] covariance(Fit fit, List<String> names) {
        Map<String, SparseRow> named = fit.design().named();
        for (String name : names) {
            if (!named.containsKey(name)) {
                throw new IllegalArgumentException(Spelling.unknown("coefficient", name, List.copyOf(named.keySet())));
            }
        }
        long most = MOST_ENTRIES / Math.max(1, Math.max(names.size(), named.size()));
        Checks.require(
                names.size() <= most,
                "the covariance of " + names.size() + " coefficients is too large; name at most " + most
                        + " of them, with covariance(names)");
        ToDoubleFunction<String> error = standardError(fit);
        // In whitened coordinates the estimate is standard normal, so a covariance is an inner product.
        Map<String, double[]> whitened = new HashMap<>();
        for (String name : names) {
            if (!Double.isNaN(error.applyAsDouble(name))) {
                whitened.put(name, fit.sampling().whiten(fit.design().named(name)));
            }
        }
        double[][] covariance = new double[names.size()][names.size()];
        for (int i = 0; i < covariance.length; i++) {
            Parallel.checkInterrupt();
            double[] first = whitened.get(names.get(i));
            for (int j = 0; j <= i; j++) {
                double[] second = whitened.get(names.get(j));
                covariance[i][j] = first == null || second == null ? Double.NaN : Vectors.dot(first, second);
                covariance[j][i] = covariance[i][j];
            }
        }
        return covariance;
    }

    /** A named coefficient's row has its own column first, but for the host's baseline; a threshold's has it last. */
    private static int ownColumn(Design design, SparseRow row) {
        if (row.index()[row.size() - 1] >= design.predictor().firstOwn()) {
            return row.index()[row.size() - 1];
        }
        int baseline = design.host() < 0 ? -1 : design.predictor().first(design.host());
        return row.index()[row.index()[0] == baseline && row.size() > 1 ? 1 : 0];
    }

    /** Returns the coefficients that appear in an inequality which is at its bound. */
    public static List<String> onBound(Estimate estimate) {
        Design design = estimate.design();
        Map<Integer, String> byColumn = new HashMap<>();
        design.named().forEach((name, row) -> byColumn.put(ownColumn(design, row), name));
        Set<String> held = new HashSet<>();
        for (int i : estimate.bounds().binding().stream().toArray()) {
            Restriction restriction = estimate.bounds().restrictions().get(i);
            // The named rows are triangular, so a constraint is written in them by taking off one column after another.
            SparseRow rest = restriction.isEquality() ? SparseRow.ZERO : restriction.row();
            for (int k = 0; k < rest.size(); ) {
                String name = byColumn.get(rest.index()[k]);
                if (name == null || rest.value()[k] == 0) {
                    k++;
                } else {
                    held.add(name);
                    SparseRow named = design.named(name);
                    rest = rest.plus(-rest.value()[k] / named.get(rest.index()[k]), named, NO_PART);
                    k = 0;
                }
            }
        }
        return Lists.filter(design.named().keySet(), held::contains);
    }
}

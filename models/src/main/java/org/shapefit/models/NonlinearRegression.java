package org.shapefit.models;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.Constraints;
import org.shapefit.core.QuadraticProgram;
import org.shapefit.core.internal.access.Equalities;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.syntax.Names;
import org.shapefit.core.internal.text.Spelling;

/**
 * Fits a function of your own to data, by least squares or by a loss that resists outliers or aims at a quantile (Lange
 * et al., Examples 2 and 5), under linear constraints. Immutable.
 *
 * <pre>{@code
 * NonlinearFit fit = NonlinearRegression.of((theta, x) -> theta[0] * x[0] / (theta[1] + x[0]), "top", "half")
 *         .withQuantile(0.9)
 *         .subjectTo("half >= 0")
 *         .fit(dose, rate, 200, 0.1);
 * }</pre>
 */
public final class NonlinearRegression {
    /**
     * Parameters whose effects are collinear to this share of their squares are within the error of numerical
     * derivatives.
     */
    private static final double COLLINEAR = 1e-12;

    private final ToDoubleBiFunction<double[], double[]> function;
    private final List<String> names;
    private final Criterion criterion;
    private final Constraints constraints;
    private final double @Nullable [] weights;

    private NonlinearRegression(
            ToDoubleBiFunction<double[], double[]> function,
            List<String> names,
            Criterion criterion,
            Constraints constraints,
            double @Nullable [] weights) {
        this.function = function;
        this.names = names;
        this.criterion = criterion;
        this.constraints = constraints;
        this.weights = weights;
    }

    /**
     * Returns least squares for a function.
     *
     * @param function takes the parameters and one row of predictors, and changes neither. It must be smooth in the
     *     parameters, may give NaN where it is undefined, and may be called from several threads
     * @param names one for each parameter
     */
    public static NonlinearRegression of(ToDoubleBiFunction<double[], double[]> function, String... names) {
        Checks.atLeast("the number of parameters", names.length, 1);
        return new NonlinearRegression(
                function,
                Names.checked(List.of(names)),
                new Criterion(Criterion.Kind.SQUARES, 0.5),
                Constraints.none(1),
                null);
    }

    private NonlinearRegression with(Criterion.Kind kind, double value) {
        return new NonlinearRegression(function, names, new Criterion(kind, value), constraints, weights);
    }

    /** Minimises the sum of the absolute residuals, which fits the median. */
    public NonlinearRegression withAbsoluteLoss() {
        return with(Criterion.Kind.ABSOLUTE, 0.5);
    }

    /**
     * Fits a quantile, by the check loss: level × a positive residual, and (1 − level) × the size of a negative one.
     */
    public NonlinearRegression withQuantile(double level) {
        return with(Criterion.Kind.QUANTILE, Checks.fraction("level", level));
    }

    /**
     * Fits an expectile, by Efron's asymmetric least squares: level × the square of a positive residual, and (1 −
     * level) × that of a negative one.
     */
    public NonlinearRegression withExpectile(double level) {
        return with(Criterion.Kind.EXPECTILE, Checks.fraction("level", level));
    }

    /**
     * Uses Huber's loss, which is half the square up to this many robust standard deviations, and linear beyond. 1.345
     * is usual.
     */
    public NonlinearRegression withHuber(double constant) {
        return with(Criterion.Kind.HUBER, Checks.positive("constant", constant));
    }

    /** Multiplies each row's loss by a weight. A row of weight 0 has no influence. */
    public NonlinearRegression withWeights(double[] rowWeights) {
        return new NonlinearRegression(
                function, names, criterion, constraints, Checks.weights(rowWeights.clone(), rowWeights.length));
    }

    /** Adds restrictions on the parameters, as {@link Constraints#parse} takes them. The start need not meet them. */
    public NonlinearRegression subjectTo(String restrictions) {
        return new NonlinearRegression(
                function, names, criterion, constraints.and(Constraints.parse(restrictions, names)), weights);
    }

    /** Fits a function of one predictor, as {@link #fit(double[][], double[], double...)} does. */
    public NonlinearFit fit(double[] x, double[] y, double... start) {
        return fit(Matrices.of(Checks.finite("x", x).length, i -> new double[] {x[i]}), y, start);
    }

    /**
     * Fits the function from a start. The minimum may be local, so start near the answer. Each step is linear in the
     * rows.
     *
     * @param x a row of predictors for each response
     * @throws IllegalArgumentException if a value is not finite, the sizes disagree, or the function is undefined at
     *     the start
     * @throws org.shapefit.core.SolverException if the restrictions conflict, or no minimum is found
     */
    public NonlinearFit fit(double[][] x, double[] y, double... start) {
        int n = Checks.matrix("x", x).length;
        double[] all = weights == null ? Vectors.filled(n, 1) : Checks.length("weights", weights, n);
        double[] responses = Checks.vector("y", y, n);
        int[] used = IntStream.range(0, n).filter(i -> all[i] > 0).toArray();
        double[][] rows = Matrices.of(used.length, k -> x[used[k]].clone());
        UnaryOperator<double[]> values = theta -> {
            double[] own = theta.clone();
            return Vectors.of(rows.length, i -> function.applyAsDouble(own, rows[i]));
        };
        double[] first = feasible(Checks.vector("start", start, names.size()));
        double[] fitted = values.apply(first);
        int[] undefined = IntStream.range(0, used.length)
                .filter(k -> !Double.isFinite(fitted[k]))
                .map(k -> used[k])
                .toArray();
        Checks.require(
                undefined.length == 0,
                "at the start " + Arrays.toString(first) + " the function is not finite in row index "
                        + Spelling.list(undefined));
        double[] seen = Vectors.select(responses, used);
        double[] own = Vectors.select(all, used);
        Marquardt solver = new Marquardt(values, seen, own, constraints, first);
        double loss = criterion.minimise(solver, seen, own);
        double[] theta = solver.theta();
        UnaryOperator<double[]> refit = factors -> {
            double[] changed = Vectors.product(own, factors);
            Marquardt again = new Marquardt(values, seen, changed, constraints, theta);
            criterion.minimise(again, seen, changed);
            return again.theta();
        };
        return new NonlinearFit(
                function,
                names,
                theta,
                loss,
                Vectors.of(n, i -> responses[i] - function.applyAsDouble(theta.clone(), x[i].clone())),
                warnings(solver, own),
                refit,
                used.length);
    }

    /** Returns the nearest point that meets the constraints, with each parameter measured against its size. */
    private double[] feasible(double[] start) {
        if (constraints.size() == 0) {
            return start;
        }
        double[][] metric = Matrices.of(
                start.length,
                j -> Vectors.scaled(start[j] == 0 ? 1 : 1 / (start[j] * start[j]), Vectors.unit(start.length, j)));
        return QuadraticProgram.of(metric, Matrices.times(metric, start))
                .subjectTo(constraints)
                .solve()
                .parameters();
    }

    private List<String> warnings(Marquardt solver, double[] rowWeights) {
        List<String> warnings = new ArrayList<>();
        if (solver.isBlocked()) {
            warnings.add(
                    "The fit stopped where the function ceases to be finite, which may be no minimum. State that edge as a restriction.");
        }
        double[][] gram = solver.linearised().gram(rowWeights);
        for (double[] row : Equalities.of(constraints)) {
            double weight =
                    Vectors.largest(Vectors.of(row.length, j -> row[j] == 0 ? 0 : gram[j][j] / (row[j] * row[j])));
            IntStream.range(0, row.length)
                    .forEach(j -> Vectors.addScaled(gram[j], (weight > 0 ? weight : 1) * row[j], row));
        }
        int[] lost = Cholesky.skipping(gram, COLLINEAR).skipped();
        if (lost.length > 0) {
            warnings.add(
                    "The data do not determine "
                            + Spelling.list(Arrays.stream(lost)
                                    .mapToObj(j -> Spelling.quote(names.get(j)))
                                    .toList())
                            + " here: it has no effect, or one that the others can mimic. Try another start or a simpler function.");
        }
        return warnings;
    }
}

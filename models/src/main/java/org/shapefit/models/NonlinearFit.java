package org.shapefit.models;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleBiFunction;
import java.util.function.UnaryOperator;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.core.internal.syntax.Names;
import org.shapefit.core.internal.text.Spelling;

/** A fitted {@link NonlinearRegression}. Immutable. */
public final class NonlinearFit {
    private static final int MOST_REPLICATES = 1_000_000;

    private final ToDoubleBiFunction<double[], double[]> function;
    private final List<String> names;
    private final double[] theta;
    private final double loss;
    private final double[] residuals;
    private final List<String> warnings;

    /** Fits again with each of this many rows' weights multiplied by a factor. */
    private final UnaryOperator<double[]> refit;

    private final int rows;

    NonlinearFit(
            ToDoubleBiFunction<double[], double[]> function,
            List<String> names,
            double[] theta,
            double loss,
            double[] residuals,
            List<String> warnings,
            UnaryOperator<double[]> refit,
            int rows) {
        this.function = function;
        this.names = names;
        this.theta = theta;
        this.loss = loss;
        this.residuals = residuals;
        this.warnings = List.copyOf(warnings);
        this.refit = refit;
        this.rows = rows;
    }

    /** Returns the parameters, in the order of their names. */
    public double[] parameters() {
        return theta.clone();
    }

    /**
     * Returns one parameter.
     *
     * @throws IllegalArgumentException for an unknown name
     */
    public double parameter(String name) {
        return theta[Names.index(names, name)];
    }

    /** Returns the function at one row of predictors. */
    public double predict(double... x) {
        return function.applyAsDouble(theta.clone(), x.clone());
    }

    /** Returns each response less its fitted value. */
    public double[] residuals() {
        return residuals.clone();
    }

    /** Returns the weighted sum of the loss that was minimised; for least squares, the residual sum of squares. */
    public double loss() {
        return loss;
    }

    /**
     * Returns standard errors from fits with random exponential weights on the rows (Jin, Ying and Wei, 2001), on all
     * cores. They hold for every loss and for unequal variances, in large samples; near a binding inequality they are
     * only a guide.
     *
     * @param replicates at least 20; 200 give an error to about 5%
     * @throws org.shapefit.core.SolverException if one of those fits finds no minimum, which shows that the data hardly
     *     determine the parameters
     */
    public double[] standardErrors(int replicates, long seed) {
        long[] seeds = new SplittableRandom(seed)
                .longs(Checks.simulations("replicates", replicates, 20, MOST_REPLICATES))
                .toArray();
        double[][] draws = Matrices.transpose(Parallel.map(replicates, b -> {
                    SplittableRandom random = new SplittableRandom(seeds[b]);
                    return refit.apply(Vectors.of(rows, i -> random.nextExponential()));
                })
                .toArray(double[][]::new));
        return Vectors.of(theta.length, j -> {
            double mean = Vectors.sum(draws[j]) / replicates;
            return Vectors.norm(Arrays.stream(draws[j]).map(draw -> draw - mean).toArray())
                    / Math.sqrt(replicates - 1.0);
        });
    }

    /** Returns sentences on anything that limits trust in the fit. */
    public List<String> warnings() {
        return warnings;
    }

    /** Returns a table of the estimates, and any warnings. The layout may change. */
    @Override
    public String toString() {
        return Names.table(names, List.of("estimate"), theta) + "Loss " + Spelling.rounded(loss) + "\n"
                + Spelling.warnings(warnings);
    }
}

package org.shapefit.inference.internal.profile;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.shapefit.core.Constraints;
import org.shapefit.core.InfeasibleException;
import org.shapefit.core.LeastSquares;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.glm.internal.spi.Restriction;

/**
 * Whether an equation can hold with some constraints. A fit finds that out too, but in the metric of its information,
 * where a row that depends on the others may seem not to by rounding. It then takes a vast step, and fails slowly.
 */
final class Feasibility {
    /** The check costs the cube of the number of coefficients, so beyond this it is left to the fit. */
    private static final int MOST_COLUMNS = 200;

    private Feasibility() {}

    /** Throws {@link InfeasibleException} if the last of some constraints plainly contradicts the others. */
    static void check(List<Restriction> all, double[] beta) {
        SparseRow last = all.get(all.size() - 1).row();
        BitSet constrained = new BitSet();
        all.subList(0, all.size() - 1)
                .forEach(own -> Arrays.stream(own.row().index()).forEach(constrained::set));
        if (constrained.cardinality() > MOST_COLUMNS
                || last.size() == 0
                || !Arrays.stream(last.index()).allMatch(constrained::get)) {
            return;
        }
        int[] columns = constrained.stream().toArray();
        double[][] rows = Matrices.of(
                all.size(),
                i -> Vectors.of(columns.length, k -> all.get(i).row().get(columns[k])));
        try {
            LeastSquares.of(Matrices.identity(columns.length), Vectors.select(beta, columns))
                    .subjectTo(Constraints.between(
                            Vectors.of(all.size(), i -> all.get(i).lower()),
                            rows,
                            Vectors.of(all.size(), i -> all.get(i).upper())))
                    .solve();
        } catch (InfeasibleException plainly) {
            throw plainly;
        } catch (SolverException onTheEdge) {
            // Within rounding of a bound, the fit decides.
            Parallel.checkInterrupt();
        }
    }
}

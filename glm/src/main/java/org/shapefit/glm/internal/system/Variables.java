package org.shapefit.glm.internal.system;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Compressed;
import org.shapefit.core.internal.linalg.Elimination;
import org.shapefit.glm.internal.design.Chain;
import org.shapefit.glm.internal.design.Design;
import org.shapefit.glm.internal.design.Structure;
import org.shapefit.glm.internal.likelihood.WorkingModel;
import org.shapefit.glm.internal.terms.Predictor;

/**
 * The unknowns of a model with wide terms: some narrow coordinates, and then each wide term's free columns, or for a
 * chain its knots.
 *
 * @param directions the change in β along each
 * @param loadings their transpose
 * @param columns the column that each alone moves
 */
record Variables(Compressed directions, Compressed loadings, int[] columns) {
    /** The rows from which the entries are counted. */
    private static final int SAMPLED = 200;

    /**
     * Lists them.
     *
     * @param free the wide columns that may move
     * @param knots by term; a chain that is left out has a knot at every value
     * @param turned for each random term of several effects, the factor by which its variables give a group's
     *     coefficients
     */
    static Variables of(
            List<Parameter> narrow,
            Design design,
            BitSet free,
            Map<Integer, BitSet> knots,
            Map<Integer, double[][]> turned) {
        Predictor predictor = design.predictor();
        Compressed.Builder directions = new Compressed.Builder(predictor.size(), predictor.size());

        IntStream.Builder columns = IntStream.builder();
        for (Parameter parameter : narrow) {
            directions.addRow(parameter.direction());

            columns.add(parameter.column());
        }
        for (int term : design.structure().wide().stream().toArray()) {
            int first = predictor.first(term);
            BitSet own = free.get(first, predictor.first(term + 1));
            BitSet face = knots.get(term);
            double[][] factor = turned.get(term);
            Optional<Chain> chain = design.structure().chain(term);
            own.and(face == null ? own : face);
            for (int k = own.nextSetBit(0); k >= 0; k = own.nextSetBit(k + 1)) {
                if (factor != null) {
                    for (int a = 0; a < factor.length; a++) {
                        directions.add(first + k - k % factor.length + a, factor[a][k % factor.length]);
                    }
                } else if (face == null) {
                    directions.add(first + k, 1);
                } else {
                    chain.orElseThrow().addDirection(face, k, directions);
                }
                directions.endRow();

                columns.add(first + k);
            }
        }
        Compressed all = directions.build();
        return new Variables(all, all.transpose(), columns.build().toArray());
    }

    int size() {
        return columns.length;
    }

    Parameter parameter(int variable) {
        return new Parameter(columns[variable], directions.row(variable));
    }

    /** Returns a working model's X'WX on these variables. */
    Compressed gram(WorkingModel model) {
        return directions.sandwich(model.products().sparse(), loadings);
    }

    /** Returns about how many entries that has, from some of the wide variables' rows, which the narrow rows mirror. */
    double entries(WorkingModel model, int narrow) {
        int stride = Math.max(1, (size() - narrow) / SAMPLED);
        double entries = 0;
        for (int v = narrow; v < size(); v += stride) {
            int[] reached = loadings.combine(model.products().sparse().combine(directions.row(v)))
                    .index();
            entries += reached.length
                    + Arrays.stream(reached).filter(other -> other < narrow).count();
        }
        return stride * entries;
    }

    /** Eliminates what it can of such a matrix but some variables, and refuses to leave too large a core. */
    Elimination eliminate(
            Compressed matrix,
            WorkingModel model,
            BitSet kept,
            BitSet random,
            boolean mayIterate,
            Elimination.Crossing crossing) {
        Elimination elimination =
                new Elimination(matrix, kept, random, PenalisedModel.leastCurvature(model), mayIterate, crossing);
        Structure.checkDense(
                "beside its largest term, and with the levels that constraints name, the model",
                elimination.core().length,
                "merge levels, or round or smooth a predictor");
        return elimination;
    }
}

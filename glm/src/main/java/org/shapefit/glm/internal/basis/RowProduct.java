package org.shapefit.glm.internal.basis;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.Frame;

/**
 * A basis whose columns are the products of one column from each of its marginals, the last varying fastest: their
 * row-wise Kronecker product. To name the marginals is all that it takes to be fitted, scored and written as SQL.
 */
public interface RowProduct extends Basis {
    /** Returns the marginals. With none, the one column is 1. */
    List<? extends Columns> marginals();

    @Override
    default int size() {
        return marginals().stream().mapToInt(Columns::size).reduce(1, Math::multiplyExact);
    }

    @Override
    default int width() {
        return marginals().stream().mapToInt(Columns::width).reduce(1, Math::multiplyExact);
    }

    @Override
    default List<Run> runs(Frame block) {
        List<? extends Columns> marginals = marginals();
        List<Run> product = marginals.isEmpty()
                ? List.of(Run.column(0, Vectors.filled(block.size(), 1)))
                : marginals.get(0).runs(block);
        for (int m = 1; m < marginals.size(); m++) {
            List<Run> inner = marginals.get(m).runs(block);
            List<Run> longer = new ArrayList<>();
            for (Run run : product) {
                for (int k = 0; k < run.length(); k++) {
                    for (Run other : inner) {
                        longer.add(run.times(k, other, marginals.get(m).size()));
                    }
                }
            }
            product = longer;
        }
        return product;
    }

    @Override
    default <T> T combine(Arithmetic<T> arithmetic, IntFunction<T> coefficient) {
        List<? extends Columns> marginals = marginals();
        IntFunction<T> summed = coefficient;
        for (int m = marginals.size() - 1; m >= 0; m--) {
            Columns marginal = marginals.get(m);
            IntFunction<T> inner = summed;
            summed = outer -> marginal.combine(arithmetic, j -> inner.apply(outer * marginal.size() + j));
        }
        return summed.apply(0);
    }
}

package org.shapefit.glm.internal.basis;

import java.util.List;
import java.util.function.IntFunction;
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
    default void fill(Frame block, SparseDesign design, int slot, int first) {
        List<? extends Columns> marginals = marginals();
        if (marginals.size() == 1) {
            marginals.get(0).fill(block, design, slot, first);
            return;
        }
        for (int row = 0, at = slot; row < block.size(); row++, at += design.width()) {
            design.columns()[at] = first;
            design.values()[at] = 1;
        }
        int entries = 1;
        int stride = size();
        for (Columns marginal : marginals) {
            SparseDesign own = new SparseDesign(block.size(), marginal.width());
            marginal.fill(block, own, 0, 0);
            stride /= marginal.size();
            design.multiply(slot, entries, own, stride);
            entries *= own.width();
        }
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

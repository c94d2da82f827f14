package org.shapefit.scoring.internal;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.ColumnRule;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.FitRecord;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Inputs;
import org.shapefit.glm.internal.data.Tree;
import org.shapefit.glm.internal.spi.SqlColumns;
import org.shapefit.glm.internal.spi.SqlTarget;

/**
 * An unsmoothed function, with what a GLM keeps by itself: the kinds of its columns, and how it was fitted.
 *
 * @param outcome where a calibration's own table held its outcomes, if that is known
 */
public record SavedUnsmoothed(
        Unsmoothed function,
        Inputs inputs,
        @Nullable FitRecord provenance,
        @Nullable ResponseColumns outcome) implements SavedModel {
    /** Makes one that knows nothing of its fit. */
    public SavedUnsmoothed(Unsmoothed function) {
        this(function, Inputs.NONE, null, null);
    }

    static SavedUnsmoothed read(Unsmoothed function, Tree tree) {
        return new SavedUnsmoothed(
                function,
                tree.has("inputs") ? Inputs.read(tree.get("inputs")) : Inputs.NONE,
                FitRecord.read(tree),
                tree.has("outcome") ? ResponseColumns.read(tree.get("outcome")) : null);
    }

    @Override
    public List<String> columns() {
        return function.columns();
    }

    @Override
    public ColumnRule rule(String column) {
        return inputs.rule(column, List.of());
    }

    /** Returns its columns of some new rows, read by the rules of the fit. */
    public Frame matched(Frame frame) {
        return inputs.matched(frame.only(columns()), name -> List.of());
    }

    @Override
    public double[] predict(Frame frame) {
        return function.predict(matched(frame));
    }

    @Override
    public int[] beyondRows(Frame frame) {
        Frame rows = matched(frame);
        BitSet beyond = new BitSet();
        for (int c = 0; c < columns().size(); c++) {
            double[] range = function.range(c);
            double[] x = rows.numbers(columns().get(c));
            beyond.or(Vectors.where(x.length, row -> x[row] < range[0] || x[row] > range[1]));
        }
        return beyond.stream().toArray();
    }

    @Override
    public String sql(SqlTarget target) {
        return function.sql(target.sql(), new SqlColumns(target, columns(), inputs, column -> List.of()));
    }

    @Override
    public Map<String, Object> fields() {
        Fields fields = function.heading()
                .put(FitRecord.KEY, FitRecord.save(provenance))
                .put("inputs", inputs.kinds().isEmpty() ? null : inputs.save(new Fields()))
                .put("outcome", outcome == null ? null : outcome.save());
        return function.addNumbers(fields).map();
    }

    @Override
    public int version() {
        return inputs.hasDecisiveNotation() ? 3 : function.version();
    }
}

package org.shapefit.glm;

import java.util.List;
import java.util.Map;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.RowReader;
import org.shapefit.glm.internal.model.CentileCurves;

/**
 * Scores one row at a time, as a {@link CentileModel} scores a table. A row is a map from its columns' names, as for a
 * {@link Scorer}, and is refused for the same faults. Immutable, and safe to share between threads.
 */
public final class CentileScorer {
    private final CentileCurves model;
    private final List<Scorer> curves;

    CentileScorer(CentileCurves model) {
        this.model = model;
        curves = Lists.map(model.curves(), Scorer::new);
    }

    /** Returns the row's quantile at each of the model's levels. */
    public double[] score(Map<String, ?> row) {
        double[][] values = model.ordered(
                Matrices.of(curves.size(), k -> new double[] {curves.get(k).score(row)}));
        return Vectors.of(values.length, k -> values[k][0]);
    }

    /** Returns the centile of the row's measured response, as {@link CentileModel#centiles} does. */
    public double centile(Map<String, ?> row) {
        List<String> columns = model.terms().responseColumns();
        RowReader reader = new RowReader(Lists.map(columns, model.terms()::rule));
        Frame measured = curves.get(0).read(row, reader, columns).frame(columns);
        return model.centile(score(row), model.responses(measured)[0]);
    }
}

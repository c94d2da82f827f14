package org.shapefit.scoring.internal;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.ColumnRule;
import org.shapefit.glm.internal.data.FitRecord;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Inputs;
import org.shapefit.glm.internal.spi.ModelView;
import org.shapefit.glm.internal.spi.SqlTarget;

/** A saved GLM. */
public record SavedGlm(ModelView model) implements SavedModel {
    @Override
    public String sql(SqlTarget target) {
        return model.sql(target);
    }

    @Override
    public int version() {
        return model.formatVersion();
    }

    @Override
    public @Nullable FitRecord provenance() {
        return model.provenance();
    }

    @Override
    public ColumnRule rule(String column) {
        return model.rule(column);
    }

    @Override
    public Inputs inputs() {
        return model.inputs();
    }

    @Override
    public List<String> columns() {
        return model.linearPredictor().columns();
    }

    @Override
    public double[] predict(Frame frame) {
        return model.predict(frame);
    }

    @Override
    public Map<String, Object> fields() {
        return model.save();
    }

    @Override
    public int[] beyondRows(Frame frame) {
        double[] flags = model.beyondData(frame);
        return Vectors.which(flags.length, row -> flags[row] == 1);
    }
}

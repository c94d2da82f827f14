package org.shapefit.scoring.internal;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.shapefit.glm.internal.data.ColumnRule;
import org.shapefit.glm.internal.data.FitRecord;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Inputs;
import org.shapefit.glm.internal.data.Tree;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.spi.CentileView;
import org.shapefit.glm.internal.spi.SqlTarget;

/**
 * Several saved centiles.
 *
 * @param chosen the position of the level that stands for them where one prediction is wanted, if any does
 */
public record SavedCentiles(CentileView model, @Nullable Integer chosen) implements SavedModel {
    static SavedCentiles read(Tree tree) {
        CentileView model = Access.get().readCentiles(tree);
        return new SavedCentiles(
                model, tree.has("chosen") ? model.find(tree.get("chosen").number()) : null);
    }

    /** Returns that position, and refuses a model that has none. */
    public int level() {
        if (chosen == null) {
            throw new IllegalArgumentException("the model has several centiles, but this takes one prediction for"
                    + " each row; in a program, choose a level with ModelFile.atLevel, or get them all from"
                    + " ModelFile.centiles");
        }
        return chosen;
    }

    @Override
    public String sql(SqlTarget target) {
        return model.sql(level(), target);
    }

    @Override
    public int version() {
        return 3;
    }

    @Override
    public @Nullable FitRecord provenance() {
        return model.provenance();
    }

    @Override
    public ColumnRule rule(String column) {
        return model.terms().rule(column);
    }

    @Override
    public Inputs inputs() {
        return model.terms().inputs();
    }

    @Override
    public List<String> columns() {
        return model.terms().linearPredictor().columns();
    }

    @Override
    public double[] predict(Frame frame) {
        return model.predict(frame)[level()];
    }

    @Override
    public Map<String, Object> fields() {
        return model.save()
                .put("chosen", chosen == null ? Double.NaN : model.levels()[chosen])
                .map();
    }

    @Override
    public int[] beyondRows(Frame frame) {
        return new SavedGlm(model.terms()).beyondRows(frame);
    }
}

package org.shapefit.glm;

import org.shapefit.glm.internal.Access;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.fit.Fit;
import org.shapefit.glm.internal.fit.FittedModel;
import org.shapefit.glm.internal.fit.ModelSpec;

/** The implementation of {@link Access}, which finds it by name. */
final class PackageAccess implements Access {
    @Override
    public Frame frame(Table table) {
        return table.frame;
    }

    @Override
    public Table table(Frame frame) {
        return new Table(frame);
    }

    @Override
    public ModelSpec spec(Glm glm) {
        return glm.spec;
    }

    @Override
    public Fit fit(GlmFit fit) {
        return fit.fit;
    }

    @Override
    public FittedModel model(GlmModel model) {
        return model.model;
    }

    @Override
    public GlmModel model(FittedModel model) {
        return new GlmModel(model);
    }
}

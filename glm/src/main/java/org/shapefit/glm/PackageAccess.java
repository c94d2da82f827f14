package org.shapefit.glm;

import java.util.List;
import org.shapefit.glm.internal.Access;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.family.Likelihood;
import org.shapefit.glm.internal.fit.Fit;
import org.shapefit.glm.internal.fit.FittedModel;
import org.shapefit.glm.internal.fit.ModelSpec;
import org.shapefit.glm.internal.formula.LinearForm;
import org.shapefit.glm.internal.terms.TermSpec;

/** The implementation of {@link Access}. */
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

    @Override
    public Glm glm(ModelSpec spec) {
        return new Glm(spec);
    }

    @Override
    public TermSpec term(Term term) {
        return term.spec;
    }

    @Override
    public LinearForm form(Combination combination) {
        return combination.form;
    }

    @Override
    public List<LinearForm.Comparison> comparisons(Constraint constraint) {
        return constraint.comparisons;
    }

    @Override
    public Likelihood likelihood(Family family) {
        return family.likelihood;
    }
}

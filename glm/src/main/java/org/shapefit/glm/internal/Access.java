package org.shapefit.glm.internal;

import java.util.List;
import org.shapefit.core.internal.access.Bridge;
import org.shapefit.glm.Combination;
import org.shapefit.glm.Constraint;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Table;
import org.shapefit.glm.Term;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.family.Likelihood;
import org.shapefit.glm.internal.fit.Fit;
import org.shapefit.glm.internal.fit.FittedModel;
import org.shapefit.glm.internal.fit.ModelSpec;
import org.shapefit.glm.internal.formula.LinearForm;
import org.shapefit.glm.internal.terms.TermSpec;

/** Opens the public classes of {@code org.shapefit.glm} to sibling modules, without widening what users see. */
public interface Access {
    /** {@link Table} gives the one implementation. */
    Bridge<Access> BRIDGE = new Bridge<>(Table.class);

    /** Returns the implementation. */
    static Access get() {
        return BRIDGE.get();
    }

    /** Returns a table's columns. */
    Frame frame(Table table);

    /** Wraps columns, without copying them. */
    Table table(Frame frame);

    /** Returns what a user said about a model. */
    ModelSpec spec(Glm glm);

    /** Returns a fit's inner state. */
    Fit fit(GlmFit fit);

    /** Returns a model's inner state. */
    FittedModel model(GlmModel model);

    /** Wraps a model. */
    GlmModel model(FittedModel model);

    /** Wraps what a user might have said about a model. */
    Glm glm(ModelSpec spec);

    /** Returns a term's inner state. */
    TermSpec term(Term term);

    /** Returns a combination's inner state. */
    LinearForm form(Combination combination);

    /** Returns a constraint's statements. */
    List<LinearForm.Comparison> comparisons(Constraint constraint);

    /** Returns a family's inner state. */
    Likelihood likelihood(Family family);
}

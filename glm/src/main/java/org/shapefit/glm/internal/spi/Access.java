package org.shapefit.glm.internal.spi;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.access.Bridge;
import org.shapefit.glm.CentileFit;
import org.shapefit.glm.CentileModel;
import org.shapefit.glm.Combination;
import org.shapefit.glm.Constraint;
import org.shapefit.glm.Family;
import org.shapefit.glm.Formula;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Provenance;
import org.shapefit.glm.Table;
import org.shapefit.glm.Term;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.FitRecord;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.data.Tree;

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

    /** Returns a family's law. */
    Distribution law(Family family);

    /** Opens a fit. */
    FitView view(GlmFit fit);

    /** Opens a model. */
    ModelView view(GlmModel model);

    /** Wraps a model. */
    GlmModel model(ModelView model);

    /** Returns the rates, exposures and variables by which a model ranks and bands all the rows of a table. */
    RankedRows ranked(GlmModel model, Frame rows);

    /** Returns the trials of a binomial model's rows, if they have any. */
    @Nullable
    Expression trials(GlmModel model);

    /** Reads what {@link ModelView#save} wrote. */
    ModelView read(Tree fields);

    /** Returns the columns that a fit reads. */
    List<String> columns(Glm glm);

    /** Says whether a model's formula has a dot, so that it reads every column. */
    boolean isOpen(Glm glm);

    /** Returns the model with any dot replaced by some of these columns. */
    Glm withColumns(Glm glm, List<String> names);

    /** Returns those that it uses only as factors, groups or clusters. */
    List<String> labelsOnly(Glm glm);

    /** Returns its column of clusters. */
    @Nullable
    String clusters(Glm glm);

    /** Returns a model's formula. */
    Formula formula(Glm glm);

    /** Returns the model with more terms. */
    Glm withTerms(Glm glm, List<Term> terms);

    /** Prepares a model for the rows of a table that are complete with all of some candidate terms. */
    Subsets subsets(Glm glm, Table table, List<Term> candidates);

    /** Returns the check that a model's complete rows must pass before they become {@link Rows}. */
    Rows.Filter filter(Glm glm);

    /** Fits a model to rows from anywhere. */
    FitView fit(Glm glm, Rows rows);

    /** Returns a combination as a function of a fit's basis coefficients. */
    FitView.Linear resolve(FitView fit, Combination combination);

    /** Returns statements as constraints on a fit's basis coefficients. */
    List<Restriction> resolve(FitView fit, Constraint constraint);

    /** Wraps the record of a fit. */
    Provenance provenance(FitRecord fit);

    /** Opens a fit of centiles. */
    CentileFitView centiles(CentileFit fit);

    /** Opens a model of centiles. */
    CentileView centiles(CentileModel model);

    /** Wraps one. */
    CentileModel model(CentileView model);

    /** Reads what {@link CentileView#save} wrote. */
    CentileView readCentiles(Tree fields);
}

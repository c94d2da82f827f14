package org.shapefit.glm;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.FitRecord;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.data.Tree;
import org.shapefit.glm.internal.design.ColumnUse;
import org.shapefit.glm.internal.design.CompleteRows;
import org.shapefit.glm.internal.design.Resolver;
import org.shapefit.glm.internal.model.CentileCurves;
import org.shapefit.glm.internal.model.Exposure;
import org.shapefit.glm.internal.model.Fit;
import org.shapefit.glm.internal.model.FittedModel;
import org.shapefit.glm.internal.model.HeldOut;
import org.shapefit.glm.internal.model.ModelFields;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.spi.CentileFitView;
import org.shapefit.glm.internal.spi.CentileView;
import org.shapefit.glm.internal.spi.Distribution;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.glm.internal.spi.ModelView;
import org.shapefit.glm.internal.spi.RankedRows;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.spi.Subsets;

/** The implementation of {@link Access}. Every view that it is given came from it, which makes its casts safe. */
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
    public Distribution law(Family family) {
        return family.law;
    }

    @Override
    public FitView view(GlmFit fit) {
        return fit.fit;
    }

    @Override
    public ModelView view(GlmModel model) {
        return model.model;
    }

    @Override
    public GlmModel model(ModelView model) {
        return new GlmModel((FittedModel) model);
    }

    @Override
    public RankedRows ranked(GlmModel model, Frame rows) {
        return Exposure.ranked(model.model, rows);
    }

    @Override
    public @Nullable Expression trials(GlmModel model) {
        return HeldOut.trials(model.model);
    }

    @Override
    public ModelView read(Tree fields) {
        Family family = Family.parse(fields.get("family").text());
        return ModelFields.read(
                fields, family.withLink(Link.parse(fields.get("link").text())).law);
    }

    @Override
    public List<String> columns(Glm glm) {
        return glm.spec.columns();
    }

    @Override
    public boolean isOpen(Glm glm) {
        return glm.spec.formula().isOpen();
    }

    @Override
    public Glm withColumns(Glm glm, List<String> names) {
        return new Glm(glm.spec.withColumns(names));
    }

    @Override
    public List<String> labelsOnly(Glm glm) {
        return ColumnUse.labelsOnly(glm.spec);
    }

    @Override
    public @Nullable String clusters(Glm glm) {
        return glm.spec.dependence().asked().clusters();
    }

    @Override
    public Formula formula(Glm glm) {
        return new Formula(glm.spec.formula());
    }

    @Override
    public Glm withTerms(Glm glm, List<Term> terms) {
        return new Glm(Preparation.withTerms(glm.spec, terms));
    }

    @Override
    public Rows.Filter filter(Glm glm) {
        return CompleteRows.unfilled(glm.spec);
    }

    @Override
    public FitView fit(Glm glm, Rows rows) {
        return Fit.of(glm.spec, rows, List.of());
    }

    private static Resolver resolver(FitView fit) {
        return new Resolver(((Fit) fit).design());
    }

    @Override
    public FitView.Linear resolve(FitView fit, Combination combination) {
        return new FitView.Linear(resolver(fit).row(combination.form), combination.form.constant());
    }

    @Override
    public List<Restriction> resolve(FitView fit, Constraint constraint) {
        return resolver(fit).restrictions(constraint.comparisons, true);
    }

    @Override
    public Subsets subsets(Glm glm, Table table, List<Term> candidates) {
        return Preparation.of(glm.spec, table, candidates);
    }

    @Override
    public Provenance provenance(FitRecord fit) {
        return new Provenance(fit);
    }

    @Override
    public CentileFitView centiles(CentileFit fit) {
        return fit.fit;
    }

    @Override
    public CentileView centiles(CentileModel model) {
        return model.model;
    }

    @Override
    public CentileModel model(CentileView model) {
        return new CentileModel((CentileCurves) model);
    }

    @Override
    public CentileView readCentiles(Tree fields) {
        return CentileCurves.read(fields);
    }
}

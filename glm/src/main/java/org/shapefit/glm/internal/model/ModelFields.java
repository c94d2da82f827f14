package org.shapefit.glm.internal.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Lazy;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Unseen;
import org.shapefit.glm.internal.basis.Basis;
import org.shapefit.glm.internal.basis.GroupBasis;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.FitRecord;
import org.shapefit.glm.internal.data.Inputs;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.data.Tree;
import org.shapefit.glm.internal.formula.FormulaParser;
import org.shapefit.glm.internal.formula.FormulaSpec;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.scoring.Averages;
import org.shapefit.glm.internal.scoring.Unbounded;
import org.shapefit.glm.internal.spi.Uncertainty;
import org.shapefit.glm.internal.terms.CurveSpec;
import org.shapefit.glm.internal.terms.LinearSpec;
import org.shapefit.glm.internal.terms.OrderSpec;
import org.shapefit.glm.internal.terms.OwnSpec;
import org.shapefit.glm.internal.terms.Predictor;
import org.shapefit.glm.internal.terms.SurfaceSpec;
import org.shapefit.glm.internal.terms.TermSpec;

/** A fitted GLM's fields in a model file; docs/model-file.md describes them. Each basis and law saves its own. */
public final class ModelFields {
    /** The expressions, terms and families of version 1. */
    private static final Set<Class<?>> FIRST_VERSION = Set.of(
            Expression.Name.class,
            Expression.Constant.class,
            Expression.Call.class,
            Expression.Operation.class,
            LinearSpec.class,
            CurveSpec.class,
            OrderSpec.class,
            SurfaceSpec.class);

    private static final Pattern FIRST_FAMILIES =
            Pattern.compile(".*(gaussian|binomial|poisson|gamma|quantile|lad|expectile|huber).*");

    private ModelFields() {}

    static Map<String, Object> write(FittedModel model) {
        Predictor predictor = model.predictor();
        Fields fields = new Fields()
                .put("kind", "glm")
                .put("formula", model.formula())
                .put("family", model.law().name())
                .put("link", model.law().link().toString())
                .put(FitRecord.KEY, FitRecord.save(model.provenance()));
        model.law().save(fields);
        predictor.inputs().save(fields);
        Uncertainty uncertainty = model.uncertainty();
        Averages averages = model.averages();
        Function<Map.Entry<String, Double>, Fields> named =
                entry -> new Fields().put("name", entry.getKey()).put("value", entry.getValue());
        return fields.put("unseen", model.unseen() == Unseen.ERROR ? null : Spelling.of(model.unseen()))
                .put("coefficients", Lists.map(model.coefficients().entrySet(), named))
                .put("terms", Lists.of(predictor.bases().size(), t -> term(model, t)))
                .put("offsets", predictor.offsets())
                .put("averages", averages == null ? null : averages.save())
                .put("uncertainty", uncertainty == null ? null : UncertaintyFields.write(uncertainty))
                .put("dispersion", uncertainty == null ? model.dispersion() : Double.NaN)
                .map();
    }

    private static Fields term(FittedModel model, int t) {
        Predictor predictor = model.predictor();
        Fields entry = new Fields().put("label", predictor.terms().get(t).label());
        predictor.bases().get(t).save(entry);
        return entry.put("beta", predictor.part(t, model.beta()))
                .put("means", predictor.part(t, model.columnMeans()))
                .put("unbounded", model.unbounded().save(predictor, t));
    }

    /** Returns the oldest version of the format whose readers know all that a model uses. */
    static int version(FittedModel model) {
        FormulaSpec formula = FormulaParser.parse(model.formula());
        Uncertainty uncertainty = model.uncertainty();
        boolean first = model.unseen() == Unseen.ERROR
                && model.predictor().inputs().fills().isEmpty()
                && (uncertainty == null || uncertainty.covariance().loadings() == null)
                && formula.expressions()
                        .flatMap(Expression::parts)
                        .allMatch(part -> FIRST_VERSION.contains(part.getClass()))
                && formula.terms().stream()
                        .allMatch(term -> FIRST_VERSION.contains(term.getClass())
                                && term.orders().isEmpty()
                                && term.shapedStretch().isEmpty()
                                && !(term instanceof SurfaceSpec surface
                                        && surface.function().equals("surface")))
                && FIRST_FAMILIES.matcher(model.law().name()).matches();
        boolean simple = model.predictor().randomEffects().values().stream().allMatch(GroupBasis::isSimple);
        // An older release would give equal shares to the levels of a factor that has no centred main effect.
        Averages averages = model.averages();
        if (model.law().isPartial()
                || formula.terms().stream().anyMatch(TermSpec::isBinned)
                || (model.unseen() == Unseen.AVERAGE
                        && averages != null
                        && !averages.levels().isEmpty())
                || formula.expressions().flatMap(Expression::parts).anyMatch(Expression::needsVersionThree)) {
            return 3;
        }
        return model.inputs().hasDecisiveNotation() || !simple || model.hasUnbounded() ? 3 : first ? 1 : 2;
    }

    /** Reads a model, given the law that its family and link name. */
    public static FittedModel read(Tree tree, Law named) {
        FormulaSpec formula = FormulaParser.parse(tree.get("formula").text());
        Law law = formula.bind(named.forResponse(formula.response()));
        List<TermSpec> unclaimed = new ArrayList<>(Lists.concat(formula.inOrder(), OwnSpec.of(law)));
        List<TermSpec> terms = new ArrayList<>();
        List<Basis> bases = new ArrayList<>();
        double[] beta = new double[0];
        double[] means = new double[0];
        for (Tree entry : tree.get("terms").list()) {
            Basis basis = Basis.read(entry, FormulaParser::expression);
            terms.add(claim(entry.get("label"), basis, unclaimed));
            bases.add(basis);
            beta = Vectors.concat(beta, entry.get("beta").numbers(basis.size()));
            means = Vectors.concat(means, entry.get("means").numbers(basis.size()));
        }
        Map<String, Double> coefficients = new LinkedHashMap<>();
        tree.get("coefficients")
                .list()
                .forEach(entry -> coefficients.put(
                        entry.get("name").text(), entry.get("value").number()));
        List<Expression> offsets = Lists.map(tree.get("offsets").texts(), FormulaParser::expression);
        Predictor predictor =
                new Predictor(List.copyOf(terms), List.copyOf(bases), offsets, formula.columns(), Inputs.read(tree));
        if (bases.isEmpty()
                || beta.length - predictor.firstOwn() != law.ownNames().size()) {
            throw tree.get("terms").wrong("a list that ends with the family's own coefficients");
        }
        return new FittedModel(
                tree.get("formula").text(),
                predictor.at(law.restored(tree), beta),
                predictor,
                beta,
                means,
                Unbounded.read(tree.get("terms").list(), predictor),
                tree.has("averages") ? Averages.read(tree.get("averages"), predictor, FormulaParser::expression) : null,
                Collections.unmodifiableMap(coefficients),
                (tree.has("uncertainty") ? tree.get("uncertainty") : tree).number("dispersion", Double.NaN),
                Lazy.of(tree.has("uncertainty") ? UncertaintyFields.read(tree.get("uncertainty"), predictor) : null),
                tree.has("unseen") ? tree.get("unseen").constant(Unseen.class, "rule") : Unseen.ERROR,
                Lazy.of(FitRecord.read(tree)));
    }

    /**
     * Takes the formula's first term that an entry's label can mean. Typed calls can give a:b beside b:a, which the
     * formula's text merges, so a linear term may have to come from its basis alone.
     */
    private static TermSpec claim(Tree label, Basis basis, List<TermSpec> unclaimed) {
        for (int t = 0; t < unclaimed.size(); t++) {
            if (unclaimed.get(t).label().equals(label.text())) {
                return unclaimed.remove(t);
            }
        }
        if (!basis.isParametric()) {
            throw label.wrong("a term of the formula");
        }
        List<Expression> variables = basis.variables().stream()
                .sorted(Comparator.comparingInt(v -> label.text().indexOf(v.label())))
                .toList();
        return new LinearSpec(variables, Lists.map(basis.factors(), Levels::variable));
    }
}

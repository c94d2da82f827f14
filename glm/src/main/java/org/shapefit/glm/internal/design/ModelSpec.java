package org.shapefit.glm.internal.design;

import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.Extrapolation;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.glm.internal.data.ColumnNames;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Inputs;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.data.Weighting;
import org.shapefit.glm.internal.formula.FormulaParser;
import org.shapefit.glm.internal.formula.FormulaSpec;
import org.shapefit.glm.internal.formula.LinearForm;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.response.Outcome;
import org.shapefit.glm.internal.spi.Robustness;
import org.shapefit.glm.internal.terms.TermSpec;

/**
 * All that a user said about a model.
 *
 * @param seeksInteractions whether pairs of variables that help are yet to be found and added to the formula
 * @param fills null if a row that misses a predictor is dropped; empty if all such rows are kept, until the rows are
 *     known; and then what stands in for a gap in each column that keeps them
 * @param inputs what the columns hold, once the rows are known
 * @param denseUpTo the most columns for which no {@link Structure} is used
 */
public record ModelSpec(
        FormulaSpec formula,
        Law law,
        Weighting weighting,
        Extrapolation extrapolation,
        List<LinearForm.Comparison> constraints,
        Dependence dependence,
        Shrinkage shrinkage,
        boolean seeksInteractions,
        @Nullable Map<String, Serializable> fills,
        Inputs inputs,
        int denseUpTo)
        implements Serializable {
    /** Returns the plain model with a formula and a law. */
    public static ModelSpec of(FormulaSpec formula, Law law) {
        Extrapolation beyond = Extrapolation.KEEP_SHAPE;
        return new ModelSpec(
                formula,
                law,
                Weighting.NONE,
                beyond,
                List.of(),
                Dependence.NONE,
                Shrinkage.NONE,
                false,
                null,
                Inputs.NONE,
                Structure.DENSE_UP_TO);
    }

    /** The parts of a model while some are being changed. */
    private final class Draft {
        FormulaSpec formula = formula();
        Law law = law();
        Weighting weighting = weighting();
        Extrapolation extrapolation = extrapolation();
        List<LinearForm.Comparison> constraints = constraints();
        Dependence dependence = dependence();
        Shrinkage shrinkage = shrinkage();
        boolean seeksInteractions = seeksInteractions();

        @Nullable
        Map<String, Serializable> fills = fills();

        Inputs inputs = inputs();
        int denseUpTo = denseUpTo();
    }

    private ModelSpec changed(Consumer<Draft> change) {
        Draft draft = new Draft();
        change.accept(draft);
        return new ModelSpec(
                draft.formula,
                draft.law,
                draft.weighting,
                draft.extrapolation,
                draft.constraints,
                draft.dependence,
                draft.shrinkage,
                draft.seeksInteractions,
                draft.fills,
                draft.inputs,
                draft.denseUpTo);
    }

    /** Returns the same model with another size for the change from the dense path to the structured one. */
    public ModelSpec withDenseUpTo(int columns) {
        return changed(draft -> draft.denseUpTo = columns);
    }

    /** Returns the model with another formula. */
    public ModelSpec withFormula(FormulaSpec other) {
        return changed(draft -> draft.formula = other);
    }

    /** Returns the model with another account of the response. */
    public ModelSpec withResponse(Law otherLaw, Weighting other) {
        return changed(draft -> {
            draft.law = otherLaw;
            draft.weighting = other;
        });
    }

    /** Returns the model with other options. */
    public ModelSpec withOptions(Extrapolation rule, List<LinearForm.Comparison> otherConstraints) {
        return changed(draft -> {
            draft.extrapolation = rule;
            draft.constraints = otherConstraints;
        });
    }

    /** Returns the model with another account of its errors. */
    public ModelSpec withDependence(Dependence other) {
        return changed(draft -> draft.dependence = other);
    }

    /** Returns the model with another penalty. */
    public ModelSpec withShrinkage(Shrinkage other) {
        return changed(draft -> draft.shrinkage = other);
    }

    /** Returns the model that seeks interactions, or does not. */
    public ModelSpec seekingInteractions(boolean seeks) {
        return changed(draft -> draft.seeksInteractions = seeks);
    }

    /** Returns the model that keeps the rows which miss a predictor. */
    public ModelSpec withFills(Map<String, Serializable> others) {
        return changed(draft -> draft.fills = others);
    }

    /** Returns the model that knows what its columns hold in some rows. */
    public ModelSpec withInputsOf(Rows rows) {
        Inputs found =
                Inputs.of(Lists.union(formula.columns(), weighting.columns().toList()), rows);
        return changed(draft -> draft.inputs = found);
    }

    /** Returns what its standard errors allow for. */
    public Robustness robustness() {
        return dependence.robustness();
    }

    /** Returns the model for a table without some of its rows. */
    public ModelSpec without(BitSet dropped, int rows) {
        return withDependence(dependence.without(dropped, rows));
    }

    /** Returns the model for a table with these columns, for which a dot stands. */
    public ModelSpec withColumns(List<String> names) {
        Set<String> taken = options().map(ColumnNames::loose).collect(Collectors.toSet());
        return formula.isOpen()
                ? withFormula(FormulaParser.expand(
                        formula, Lists.filter(names, name -> !taken.contains(ColumnNames.loose(name)))))
                : this;
    }

    private Stream<String> options() {
        return Stream.concat(
                weighting.columns(),
                Stream.of(dependence.asked().clusters(), dependence.time()).filter(Objects::nonNull));
    }

    /** Returns the columns that a fit reads. */
    public List<String> columns() {
        return Stream.concat(formula.columns().stream(), options()).distinct().toList();
    }

    /** Returns the trials of a binomial response, as a column or through cbind, if it has any. */
    public @Nullable Expression trials() {
        if (formula.failures() != null) {
            return new Expression.Operation(formula.response(), '+', formula.failures());
        }
        return weighting.trials() == null ? null : new Expression.Name(weighting.trials());
    }

    /** Returns the reader of the response. */
    public Outcome outcome() {
        String trials = weighting.trials();
        boolean counted = trials != null || formula.failures() != null;
        Checks.require(
                !counted || law.takesTrials(),
                "trials belong to the binomial families, but the family is " + law.name());
        Checks.require(
                trials == null || formula.failures() == null,
                "give the trials either as a column or through cbind, not both");
        boolean random = formula.terms().stream().anyMatch(TermSpec::isRandom);
        Checks.require(
                !random || !law.isLoss(),
                "random effects need a likelihood, which the " + law.name()
                        + " loss lacks; use a factor, or clustered errors");
        dependence.check(law, weighting, random);
        shrinkage.check(law, dependence, random);

        Checks.require(
                !law.hasMatchedSets() || weighting.weights() == null,
                "the conditional family takes no weights, since its likelihood is exact; for repeated rows use counts");
        Checks.require(
                !law.isPartial() || !seeksInteractions,
                "interactions cannot be sought in the " + law.name()
                        + " family, whose rows have no held-out loss of their own; write them in the formula");
        return new Outcome(law.response(formula.response()), trials(), weighting, formula.bind(law));
    }
}

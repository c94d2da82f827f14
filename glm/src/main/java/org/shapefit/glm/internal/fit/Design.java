package org.shapefit.glm.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.formula.FormulaSpec;
import org.shapefit.glm.internal.terms.BuiltTerm;
import org.shapefit.glm.internal.terms.Predictor;
import org.shapefit.glm.internal.terms.ProductBasis;
import org.shapefit.glm.internal.terms.Restriction;
import org.shapefit.glm.internal.terms.TermContext;
import org.shapefit.glm.internal.terms.TermSpec;

/**
 * A model's terms built on the data. It relates three sets of numbers: the <em>basis</em> coefficients β, one a column;
 * the <em>free</em> parameters θ that the fitter moves, in which penalties are diagonal and baselines are gone; and the
 * <em>named</em> coefficients that users see, in their own units.
 */
public final class Design {
    private final List<BuiltTerm> terms;
    private final Predictor predictor;
    private final boolean intercept;
    private final Map<String, SparseRow> named = new LinkedHashMap<>();
    /** β = directions'θ. */
    private final double[][] directions;

    private final int[] firstFree;

    private Design(List<BuiltTerm> terms, FormulaSpec formula) {
        this.terms = terms;
        intercept = formula.intercept();
        predictor = new Predictor(
                terms.stream().map(BuiltTerm::label).toList(),
                terms.stream().map(BuiltTerm::basis).toList(),
                formula.offsets());
        int size = predictor.size();
        TermContext.checkSize("the model", size, TermContext.MOST_COEFFICIENTS, "use fewer or smaller terms");
        Checks.memory("a model with " + size + " coefficients", 16.0 * size * size, "use fewer or smaller terms");
        firstFree = new int[terms.size() + 1];
        List<double[]> free = new ArrayList<>();
        double[] constant = Vectors.unit(size, 0);
        for (int t = 0; t < terms.size(); t++) {
            int first = predictor.first(t);
            BuiltTerm term = terms.get(t);
            for (double[] direction : term.directions()) {
                free.add(Arrays.copyOf(Vectors.concat(new double[first], direction), size));
            }
            firstFree[t + 1] = free.size();
            ProductBasis units = term.basis() instanceof ProductBasis product ? product : ProductBasis.CONSTANT;
            constant[first] -= units.centre() / units.scale();
            term.coefficients()
                    .forEach((name, column) -> Checks.require(
                            named.put(name, new SparseRow(new int[] {first + column}, new double[] {1 / units.scale()}))
                                    == null,
                            "the formula has the coefficient " + Spelling.quote(name)
                                    + " twice; remove one of its terms"));
        }
        if (intercept) {
            named.put(BuiltTerm.INTERCEPT, SparseRow.of(constant));
        }
        Checks.require(!free.isEmpty(), "the formula has no coefficients to fit");
        directions = free.toArray(double[][]::new);
    }

    /** Builds the terms, main effects before interactions as in R. */
    public static Design of(ModelSpec spec, Rows rows, List<String> warnings) {
        FormulaSpec formula = spec.formula();
        TermContext context =
                new TermContext(rows, formula.terms(), formula.intercept(), spec.extrapolation(), warnings);
        List<BuiltTerm> terms = new ArrayList<>(formula.intercept() ? List.of(BuiltTerm.intercept()) : List.of());
        for (TermSpec term : formula.terms().stream()
                .sorted(Comparator.comparingInt(t -> t.variables().size()))
                .toList()) {
            try {
                terms.add(term.build(context));
            } catch (IllegalArgumentException fault) {
                String cause = String.valueOf(fault.getMessage());
                throw cause.contains(term.label())
                        ? fault
                        : new IllegalArgumentException(term.label() + ": " + cause, fault);
            }
        }
        Checks.require(!terms.isEmpty(), "the formula has no coefficients to fit");
        return new Design(terms, formula);
    }

    /** Returns the terms, the intercept first. */
    public List<BuiltTerm> terms() {
        return terms;
    }

    /** Returns the bases and offsets. */
    public Predictor predictor() {
        return predictor;
    }

    /** Says whether the first term is the intercept. */
    public boolean hasIntercept() {
        return intercept;
    }

    /** Returns each named coefficient as a combination of the basis coefficients. */
    public Map<String, SparseRow> named() {
        return named;
    }

    /** Returns the constraints of one term, on all the basis coefficients. */
    public List<Restriction> restrictions(int term) {
        int first = predictor.first(term);
        return terms.get(term).restrictions().stream()
                .map(restriction -> restriction.shifted(first))
                .toList();
    }

    /** Returns the constraints of all terms. */
    public List<Restriction> restrictions() {
        return IntStream.range(0, terms.size())
                .mapToObj(this::restrictions)
                .flatMap(List::stream)
                .toList();
    }

    /** Returns the number of free parameters. */
    public int freeSize() {
        return directions.length;
    }

    /** Returns where a term's free parameters begin. */
    public int firstFree(int term) {
        return firstFree[term];
    }

    /** Returns β for θ. */
    public double[] toBasis(double[] theta) {
        return Matrices.combine(theta, directions, directions[0].length);
    }

    /** Returns the covariance of β for that of θ. */
    public double[][] toBasis(double[][] covariance) {
        return Matrices.sandwich(Matrices.transpose(directions), covariance);
    }

    /** Returns a linear function of β as one of θ. */
    public double[] toFree(SparseRow row) {
        return Vectors.of(directions.length, k -> row.dot(directions[k]));
    }

    /** Returns a summary as a function of θ. */
    WorkingModel toFree(Summary summary) {
        return new WorkingModel(
                Matrices.sandwich(directions, Matrices.mirror(summary.gram)),
                Matrices.times(directions, summary.score),
                summary.deviance,
                summary.pearson,
                summary.weight,
                summary.strays);
    }
}

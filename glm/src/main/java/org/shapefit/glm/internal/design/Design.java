package org.shapefit.glm.internal.design;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.basis.Basis;
import org.shapefit.glm.internal.basis.ProductBasis;
import org.shapefit.glm.internal.basis.VaryingBasis;
import org.shapefit.glm.internal.data.Inputs;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.formula.FormulaSpec;
import org.shapefit.glm.internal.formula.LinearForm;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.terms.Block;
import org.shapefit.glm.internal.terms.BuiltTerm;
import org.shapefit.glm.internal.terms.Intercept;
import org.shapefit.glm.internal.terms.Margins;
import org.shapefit.glm.internal.terms.OwnSpec;
import org.shapefit.glm.internal.terms.Predictor;
import org.shapefit.glm.internal.terms.TermContext;
import org.shapefit.glm.internal.terms.TermSpec;

/**
 * A model's terms built on the data. It relates the <em>basis</em> coefficients β, one for each column of the terms'
 * bases, to the <em>named</em> coefficients that users see, in their own units and origins.
 */
public final class Design {
    private static final String NO_COEFFICIENTS = "the formula has no coefficients to fit";

    private final List<BuiltTerm> terms;
    private final Predictor predictor;
    private final boolean intercept;

    /** Whether sets of rows absorb the intercept, which then has a column but is no coefficient. */
    private final boolean absorbed;

    private final int host;
    private final Map<String, SparseRow> named;
    private final List<List<Restriction>> shapes;
    private final Structure structure;
    private final BitSet anchored;

    private Design(List<BuiltTerm> terms, ModelSpec spec, BitSet anchored, Inputs inputs) {
        this.anchored = anchored;
        FormulaSpec formula = spec.formula();
        this.terms = terms;
        intercept = formula.intercept();
        absorbed = spec.law().isPartial();
        List<TermSpec> specs = Lists.map(terms, BuiltTerm::spec);
        List<Basis> bases = Lists.map(terms, BuiltTerm::basis);
        predictor = new Predictor(specs, bases, formula.offsets(), formula.columns(), inputs);
        shapes = Lists.of(terms.size(), this::placedShape);
        structure = Structure.of(spec, terms, predictor, shapes::get);
        host = IntStream.range(0, terms.size())
                .filter(t -> intercept
                        && !absorbed
                        && terms.get(t).hasOneBaseline()
                        && terms.get(t).basis().size() > 1)
                .boxed()
                .max(Comparator.comparingInt(t -> terms.get(t).basis().size()))
                .orElse(-1);
        named = nameCoefficients();
        Checks.require(absorbed || !named.isEmpty(), NO_COEFFICIENTS);
    }

    /** Builds the terms, main effects before interactions as in R. */
    public static Design of(ModelSpec spec, Rows rows, List<String> warnings) {
        List<TermSpec> specs = Lists.concat(spec.formula().inOrder(), OwnSpec.of(spec.law()));
        Checks.require(!specs.isEmpty(), NO_COEFFICIENTS);
        TermContext context = new TermContext(rows, spec.weighting().counts(), specs, spec.extrapolation(), warnings);
        List<BuiltTerm> terms = new ArrayList<>();
        BitSet anchored = new BitSet();
        for (int t = 0; t < specs.size(); t++) {
            TermSpec term = specs.get(t);
            double[] points = Resolver.points(specs, t, spec.constraints());
            anchored.set(t, Resolver.anchors(specs, t, spec.constraints()));
            try {
                terms.add(context.build(term, points, anchored.get(t)));
            } catch (IllegalArgumentException fault) {
                throw new IllegalArgumentException(term.label() + ": " + fault.getMessage(), fault);
            }
        }
        return new Design(terms, spec, anchored, spec.inputs().with(spec.fills(), spec.weighting()));
    }

    private List<Restriction> placedShape(int term) {
        return Lists.map(terms.get(term).restrictions(), own -> own.placed(predictor.first(term), ""));
    }

    private Map<String, SparseRow> nameCoefficients() {
        SparseRow[] rows = new SparseRow[predictor.size()];
        for (int t = 0; t < terms.size(); t++) {
            int first = predictor.first(t);
            double scale = terms.get(t).basis().scale();
            for (int column : terms.get(t).coefficients().values()) {
                SparseRow own = SparseRow.unit(first + column).times(1 / scale);
                rows[first + column] = t == host ? own.plus(-1, SparseRow.unit(first), 0) : own;
            }
        }
        if (host >= 0) {
            rows[0] = rows[0].plus(1, SparseRow.unit(predictor.first(host)), 0);
        }
        for (int t = 0; t < terms.size(); t++) {
            if (terms.get(t).basis() instanceof ProductBasis product && !product.spansConstant()) {
                Margins earlier = new Margins(terms.subList(0, t));
                for (int column : terms.get(t).coefficients().values()) {
                    SparseRow slope =
                            SparseRow.unit(predictor.first(t) + column).times(1 / product.scale());
                    earlier.absorbed(product, column).orElseThrow().forEach((margin, multiple) -> {
                        int at = predictor.first(margin.term()) + margin.column();
                        rows[at] = rows[at].plus(multiple, slope, 0);
                    });
                    if (product.centre() != 0) {
                        rows[0] = rows[0].plus(-product.centre(), slope, 0);
                    }
                }
            }
        }
        boolean thresholds = terms.get(terms.size() - 1).spec() instanceof OwnSpec own && own.thresholds();
        for (int column = predictor.firstOwn(); thresholds && column < rows.length; column++) {
            // Users know P(Y ≤ j) = F(θ_j − η) with no intercept in η.
            rows[column] = (column == predictor.firstOwn() ? SparseRow.ZERO : rows[column]).plus(-1, rows[0], 0);
        }
        Map<String, SparseRow> byName = new LinkedHashMap<>();
        for (int t = thresholds || absorbed ? 1 : 0; t < terms.size(); t++) {
            int first = predictor.first(t);
            terms.get(t).coefficients().forEach((name, column) -> {
                if (byName.put(name, rows[first + column]) != null) {
                    throw new IllegalArgumentException("the formula has the coefficient " + Spelling.quote(name)
                            + " twice; remove one of its terms");
                }
            });
        }
        return byName;
    }

    /** Returns the terms, the intercept first. */
    public List<BuiltTerm> terms() {
        return terms;
    }

    /** Returns the bases and offsets. */
    public Predictor predictor() {
        return predictor;
    }

    /** Returns which terms are wide. */
    public Structure structure() {
        return structure;
    }

    /** Returns the columns of the wide terms. */
    public BitSet wideColumns() {
        BitSet columns = new BitSet();
        structure.wide().stream().forEach(t -> columns.set(predictor.first(t), predictor.first(t + 1)));
        return columns;
    }

    /** Says whether the first term is the intercept. */
    public boolean hasIntercept() {
        return intercept;
    }

    /**
     * Returns the term whose baseline column may carry the intercept in the fitter, or −1. Each of its levels then has
     * a coefficient of its own, so one that is huge or infinite costs the others no digits.
     */
    public int host() {
        return host;
    }

    /** Returns each named coefficient as a combination of the basis coefficients. */
    public Map<String, SparseRow> named() {
        return named;
    }

    /** Returns the intercept as users see it, which is 0 if the model has none. */
    SparseRow intercept() {
        return named.getOrDefault(Intercept.NAME, SparseRow.ZERO);
    }

    /** Says whether the user constrains a term's own height, so that it keeps its constant. */
    public boolean isAnchored(int term) {
        return anchored.get(term);
    }

    /** Says whether a term is shown about its mean over the fitted rows. */
    public boolean isCentred(int term) {
        return !isAnchored(term)
                && !predictor.terms().get(term).isRandom()
                && !(predictor.bases().get(term) instanceof VaryingBasis);
    }

    /** Returns the names that users see of a term's coefficients. */
    public Stream<String> names(BuiltTerm term) {
        return term.coefficients().keySet().stream().filter(named::containsKey);
    }

    /** Returns one named coefficient, which must exist. */
    public SparseRow named(String name) {
        return Objects.requireNonNull(named.get(name));
    }

    /** Returns the constraints of one term, on all the basis coefficients. */
    public List<Restriction> restrictions(int term) {
        return shapes.get(term);
    }

    /** Returns the constraints of some terms, and then those of some statements. */
    public List<Restriction> restrictions(IntPredicate included, List<LinearForm.Comparison> statements) {
        List<Restriction> all = new ArrayList<>();
        IntStream.range(0, terms.size()).filter(included).forEach(t -> all.addAll(shapes.get(t)));
        return Lists.concat(all, new Resolver(this).restrictions(statements, false));
    }

    /** Says whether some constraints involve a term's coefficients. */
    public boolean involves(List<Restriction> restrictions, int term) {
        return restrictions.stream()
                .flatMapToInt(restriction -> Arrays.stream(restriction.row().index()))
                .anyMatch(column -> column >= predictor.first(term) && column < predictor.first(term + 1));
    }

    /** Returns β with each tied coefficient taken afresh from those that it is tied to, free of the steps' rounding. */
    public double[] tied(double[] beta) {
        double[] tied = new double[beta.length];
        for (int t = 0; t < terms.size(); t++) {
            int first = predictor.first(t);
            for (Block block : terms.get(t).blocks()) {
                for (int k = 0; k < block.columns().length; k++) {
                    SparseRow direction = block.directions()[k];
                    for (int entry = 0; entry < direction.size(); entry++) {
                        tied[first + direction.index()[entry]] +=
                                direction.value()[entry] * beta[first + block.columns()[k]];
                    }
                }
            }
        }
        return tied;
    }

    /** Returns the equalities that make every spline a straight line. */
    public List<Restriction> straightness() {
        List<Restriction> equalities = new ArrayList<>();
        for (int t = 0; t < terms.size(); t++) {
            int first = predictor.first(t);
            String text = terms.get(t).spec().label() + " is straight";
            terms.get(t)
                    .penalties()
                    .flatMap(penalty -> Arrays.stream(
                            penalty.roughness().root(), 0, penalty.roughness().rank()))
                    .forEach(row -> equalities.add(Restriction.of(row.shifted(first), 0, 0, text)));
        }
        return equalities;
    }
}

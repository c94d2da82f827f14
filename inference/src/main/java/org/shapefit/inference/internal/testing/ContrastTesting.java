package org.shapefit.inference.internal.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.RowSpace;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Missing;
import org.shapefit.glm.internal.spi.DoseGroups;
import org.shapefit.glm.internal.spi.Effect;
import org.shapefit.glm.internal.spi.FitView;
import org.shapefit.glm.internal.spi.FittedData;
import org.shapefit.glm.internal.spi.Refit;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.spi.SamplingLaw;
import org.shapefit.inference.Contrasts;
import org.shapefit.inference.internal.simulation.Simulated;
import org.shapefit.inference.internal.simulation.Simulation;

/**
 * Single-step tests of contrasts between a term's unrestricted group effects (Hothorn, Bretz and Westfall, 2008). Each
 * statistic is referred to the law of the largest, which also gives limits that hold for all contrasts at once.
 */
public final class ContrastTesting {
    /** A designed study has far fewer groups. */
    private static final int MOST_GROUPS = 50;

    /** In a separated fit, a contrast whose error is this many times that under the null has no finite estimate. */
    private static final double UNBOUNDED = 100;

    /** An error this small beside a change in η that matters is rounding. */
    private static final double NO_ERROR = 1e-11;

    /**
     * All the contrasts.
     *
     * @param direction 1 or −1 for one-sided tests, and 0 for two-sided ones
     * @param findings the notes and warnings
     */
    public record Outcome(
            List<Contrasts.Comparison> comparisons,
            int direction,
            String statisticName,
            double degrees,
            double critical,
            Findings findings) {}

    private final Findings findings;
    private final DoseGroups groups;
    private final List<String> labels = new ArrayList<>();
    private final List<SparseRow> rows;
    private final FitView fit;

    /** The model's equalities, which hold in every fit. */
    private final List<Restriction> kept;

    private final Refit free;

    private ContrastTesting(FitView given, int term, boolean williams) {
        given.checkInference();
        findings = Findings.of(given.doubts());
        String label = given.term(term).effect().label();
        Optional<FitView> unsmoothed = given.term(term).unsmoothed(MOST_GROUPS);
        FitView grouped = unsmoothed.orElse(given);
        groups = grouped.term(term)
                .groups()
                .filter(own -> own.labels().size() <= MOST_GROUPS)
                .orElseThrow(
                        () -> new IllegalArgumentException(
                                "contrasts compare 2 to " + MOST_GROUPS + " groups, which " + label
                                        + " does not give; use a term such as increasing(dose, smooth=false), a tree or a factor, without by"));
        Checks.require(
                !williams || groups.ordered(),
                "Williams's contrasts need an increasing or a decreasing term, which " + label
                        + " is not; give it such a shape, or use Dunnett's");
        checkAlone(grouped, term);
        if (unsmoothed.isPresent()) {
            findings.notes().add("The contrasts took " + label + " unsmoothed, with an effect for each value.");
        }
        if (groups.direction() == 0) {
            findings.notes().add(label + " has no one direction, so the tests and limits are two-sided.");
        }
        List<SparseRow> contrasts = williams ? williams(sizes(grouped, term)) : dunnett();
        Function<FitView, List<SparseRow>> placed = own ->
                Lists.map(contrasts, row -> row.shifted(own.term(term).effect().first()));
        fit = SmallBasis.of(grouped, -1, own -> atZero(placed.apply(own)), findings)
                .fit();
        rows = placed.apply(fit);
        Checks.require(
                rows.stream().allMatch(fit.best()::determines),
                "the groups of " + label
                        + " are aliased with other terms, so the data cannot tell their effects apart; remove such a term");
        List<Restriction> others = fit.restrictions(t -> t != term);
        kept = Lists.filter(others, Restriction::isEquality);
        if (kept.size() < others.size()) {
            findings.notes().add("The model's other inequalities were freed, as the multivariate t law needs.");
        }
        free = fit.best().afresh(kept);
    }

    /** Tests Williams's contrasts or else Dunnett's, with limits that all hold with the chance 1 − α. */
    public static Outcome of(FitView given, String term, boolean williams, double alpha, Effort effort) {
        Checks.require(
                effort.samples() == 0,
                "contrasts take their p-values from the multivariate t law, and have no simulated null");
        return new ContrastTesting(given, given.model().find(term), williams).run(alpha, effort.simulation());
    }

    /** A term's coefficients are the groups' effects only if no other fixed term changes with the group. */
    private static void checkAlone(FitView fit, int term) {
        List<Effect> terms = fit.model().terms();
        Effect own = terms.get(term);
        for (int t = 0; t < terms.size(); t++) {
            Effect other = terms.get(t);
            Checks.require(
                    t == term
                            || other.isRandom()
                            || other.marksGaps()
                            || Collections.disjoint(other.columns(), own.columns()),
                    "the differences between the groups of " + own.label() + " also depend on " + other.label()
                            + "; remove that term, or test each of its levels on its own rows");
        }
    }

    /** Returns each group's total weight, which counts its observations or trials. */
    private double[] sizes(FitView grouped, int term) {
        FittedData data = grouped.local().orElseThrow().data();
        Effect effect = grouped.term(term).effect();
        double[] weights = data.totalWeights();
        // A row that misses its dose has an effect of its own, and belongs to no group.
        for (Effect other : grouped.model().terms()) {
            if (other.marksGaps() && !Collections.disjoint(other.columns(), effect.columns())) {
                double[] missing = new Missing(other.columns().get(0)).compute(data.rows());
                Arrays.setAll(weights, i -> missing[i] > 0 ? 0 : weights[i]);
            }
        }
        return SparseRow.combine(
                weights, effect.rows(data.rows()), groups.labels().size());
    }

    /** Returns each group less the control. */
    private List<SparseRow> dunnett() {
        List<SparseRow> contrasts = new ArrayList<>();
        for (int g = 0; g < groups.labels().size(); g++) {
            if (g != groups.control()) {
                contrasts.add(lessControl(groups.labels().get(g), SparseRow.unit(g)));
            }
        }
        return contrasts;
    }

    /**
     * Returns the highest dose less the control, then the two highest averaged by their sizes, and so on (Bretz, 2006).
     */
    private List<SparseRow> williams(double[] sizes) {
        List<SparseRow> contrasts = new ArrayList<>();
        int top = sizes.length - 1;
        double[] pooled = new double[sizes.length];
        for (int g = top; g > 0; g--) {
            pooled[g] = sizes[g];
            String name = groups.labels().get(g)
                    + (g == top ? "" : " to " + groups.labels().get(top));
            contrasts.add(lessControl(name, SparseRow.of(Vectors.scaled(1 / Vectors.sum(pooled), pooled))));
        }
        return contrasts;
    }

    private SparseRow lessControl(String name, SparseRow row) {
        labels.add(name + " vs " + groups.labels().get(groups.control()));
        return row.plus(-1, SparseRow.unit(groups.control()), 0);
    }

    private static List<Restriction> atZero(List<SparseRow> contrasts) {
        return Lists.map(contrasts, row -> Restriction.of(row, 0, 0, "a contrast is 0"));
    }

    private Outcome run(double alpha, Simulation simulation) {
        // A partial likelihood can rise without end though no row is fitted perfectly. Its errors then show it.
        boolean suspect = free.isSeparated()
                || (free.law().isPartial()
                        && rows.stream().anyMatch(row -> free.sampling().standardError(row) > UNBOUNDED));
        Refit flat = suspect ? free.afresh(Lists.concat(kept, atZero(rows))) : free;
        BitSet unbounded = suspect ? unbounded(flat) : new BitSet();
        boolean wald = unbounded.isEmpty();
        Function<SparseRow, double[]> whiten = wald ? free.sampling()::whiten : underNull(flat);
        double degrees =
                rows.stream().mapToDouble(free.sampling()::degrees).min().orElseThrow();
        warn(degrees, wald);
        List<double[]> sides = new ArrayList<>();
        for (int j = 0; j < rows.size(); j++) {
            double[] white = whiten.apply(rows.get(j));
            Checks.require(
                    Vectors.norm(white) > NO_ERROR * free.unit(),
                    "the contrast " + Spelling.quote(labels.get(j))
                            + " has no standard error: the model fixes it, or fits its rows exactly");
            sides.add(white);
            if (groups.direction() == 0) {
                sides.add(Vectors.scaled(-1, white));
            }
        }
        MaximumT law = new MaximumT(sides.toArray(double[][]::new), degrees, simulation);
        double critical = law.critical(alpha);
        List<Contrasts.Comparison> comparisons =
                Lists.of(rows.size(), j -> comparison(j, wald, unbounded.get(j), law, critical));
        String name = !wald ? "signed root of the likelihood ratio" : Double.isInfinite(degrees) ? "z" : "t";
        return new Outcome(List.copyOf(comparisons), groups.direction(), name, degrees, critical, findings);
    }

    /** Returns the whitening by the information where all contrasts are 0, with only the model's equalities held. */
    private Function<SparseRow, double[]> underNull(Refit flat) {
        UnaryOperator<double[]> whitening = flat.whitening();
        Function<SparseRow, double[]> whiten = row -> whitening.apply(row.dense(flat.beta().length));
        RowSpace held = RowSpace.of(
                Matrices.of(kept.size(), k -> whiten.apply(kept.get(k).row())), whiten.apply(rows.get(0)).length);
        return whiten.andThen(held::residual);
    }

    /** Returns the contrasts that have no finite estimate, given the fit in which all are 0. */
    private BitSet unbounded(Refit flat) {
        UnaryOperator<double[]> atFree = free.whitening();
        UnaryOperator<double[]> atNull = flat.whitening();
        double[][] dense = Hypothesis.dense(rows, free);
        return Vectors.where(
                dense.length,
                j -> Vectors.norm(atFree.apply(dense[j])) > UNBOUNDED * Vectors.norm(atNull.apply(dense[j])));
    }

    private void warn(double degrees, boolean wald) {
        if (!wald) {
            Checks.require(
                    !fit.robustness().sandwich(),
                    "a group has no events, or nothing else, so its contrasts have no robust or clustered errors; merge it with a neighbour, or use the model's errors");
            findings.warnings()
                    .add(
                            "A group has no events, or nothing else, so some contrasts have no finite estimate and Wald tests would miss any effect."
                                    + " Likelihood ratios took their place. With few events their p-values can be too small, so confirm a narrow result by the trend test with a simulated null.");
        } else if (TestPlan.hasFewEvents(fit.events(), free.rank())) {
            findings.warnings()
                    .add("There are few events for " + Spelling.count(free.rank(), "parameter")
                            + ", so these Wald tests are rough and may miss an effect; prefer the trend test.");
        }
        if (DegreesBudget.isSpent(degrees)) {
            findings.warnings()
                    .add(
                            "At most one degree of freedom is left for the contrasts' variance, so their p-values cannot be trusted.");
        }
    }

    private Contrasts.Comparison comparison(int j, boolean wald, boolean unbounded, MaximumT law, double critical) {
        SparseRow row = rows.get(j);
        SamplingLaw sampling = free.sampling();
        double estimate = row.dot(free.beta());
        double error = unbounded ? Double.NaN : sampling.standardError(row) * Math.sqrt(sampling.understatement(row));
        SignedRoot root = new SignedRoot(free, kept, row);
        double statistic = wald ? estimate / error : root.at(0);
        DoubleUnaryOperator limit = value -> wald ? estimate - value * error : root.where(value);
        int direction = groups.direction();
        // Two groups that both have no events fit as well with any difference between them.
        double infinite = statistic == 0 ? Double.NaN : statistic * Double.POSITIVE_INFINITY;
        Simulated p = law.tail(direction == 0 ? Math.abs(statistic) : direction * statistic);
        return new Contrasts.Comparison(
                labels.get(j),
                unbounded ? infinite : estimate,
                error,
                statistic,
                p.value(),
                p.error(),
                direction < 0 ? Double.NEGATIVE_INFINITY : limit.applyAsDouble(critical),
                direction > 0 ? Double.POSITIVE_INFINITY : limit.applyAsDouble(-critical));
    }
}

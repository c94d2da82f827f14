package org.shapefit.inference.internal.testing;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shapefit.core.Constraints;
import org.shapefit.core.SolverException;
import org.shapefit.core.em.Generative;
import org.shapefit.core.em.InformationMethod;
import org.shapefit.core.em.Objective;
import org.shapefit.core.em.OwnConstraints;
import org.shapefit.core.em.ParameterNames;
import org.shapefit.core.internal.access.Equalities;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Tails;
import org.shapefit.core.internal.syntax.Names;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Combination;
import org.shapefit.glm.internal.spi.Claim;
import org.shapefit.inference.internal.mixture.Mixture;

/** Tests on a parameter vector: from a plain estimate with its covariance, or from any likelihood. */
public final class LikelihoodTesting {
    /** A squared distance in standard errors that is rounding. */
    private static final double NO_DISTANCE = 1e-20;

    /** A likelihood ratio statistic that is the error of an iterated fit. */
    private static final double NO_RATIO = 1e-9;

    private static final String ON_OWN_EDGE =
            "Under the null hypothesis the estimate lies on one of the model's own inequalities, which the law does not allow for, so the p-values are only approximate.";

    private static final String UNIDENTIFIED =
            "Under the null hypothesis some parameter is not identified, or the information is singular, so no chi-square law holds";

    private LikelihoodTesting() {}

    static Hypothesis hypothesis(Constraints constraints, int size) {
        return hypothesis(constraints, Names.complete(List.of(), size));
    }

    private static Hypothesis hypothesis(Constraints constraints, List<String> names) {
        int size = names.size();
        Checks.require(
                constraints.size() == 0 || constraints.dimension() == size,
                "the hypothesis is on " + Spelling.count(constraints.dimension(), "parameter") + ", but there are "
                        + size);
        double[][] rows = constraints.rows();
        double[] lower = constraints.lower();
        double[] upper = constraints.upper();
        Claim claim = Hypothesis.claim(IntStream.range(0, rows.length)
                .mapToObj(i -> statement(SparseRow.of(rows[i]), names, lower[i], upper[i]))
                .collect(Collectors.joining("; ")));
        return Hypothesis.of(rows, lower, upper, claim.text(), claim.tight());
    }

    private static String statement(SparseRow row, List<String> names, double lower, double upper) {
        return IntStream.range(0, row.size())
                .mapToObj(
                        k -> Combination.coefficient(names.get(row.index()[k])).times(row.value()[k]))
                .reduce(Combination::plus)
                .orElseThrow(() -> new IllegalArgumentException("a row of the hypothesis has no parameter in it"))
                .between(lower, upper)
                .toString();
    }

    /** Checks an estimate and its covariance, and returns that one's factor. */
    static Cholesky factor(double[] estimate, double[][] covariance) {
        int size = Checks.finite("estimate", estimate).length;
        Checks.require(
                covariance.length == size,
                "the covariance has " + Spelling.count(covariance.length, "row") + ", but the estimate has " + size
                        + " values");
        return Cholesky.require("covariance", Checks.symmetric("covariance", covariance));
    }

    /** Tests a normal estimate whose scale was estimated on these degrees of freedom. */
    public static Findings ofEstimate(
            double[] estimate, double[][] covariance, double degrees, Constraints constraints, Effort effort) {
        Cholesky factor = factor(estimate, covariance);
        Checks.require(degrees > 0, "the degrees of freedom must be positive");
        Hypothesis hypothesis = hypothesis(constraints, estimate.length);
        UnaryOperator<double[]> whiten = row -> Matrices.times(factor.upper(), row);
        Hypothesis.Geometry geometry = hypothesis.geometry(whiten, new double[0][]);
        MixtureLaws laws = new MixtureLaws(hypothesis, 1, degrees, MixtureLaws.Form.SCALED, NO_DISTANCE);
        Map<Findings.Kind, Verdict> verdicts =
                laws.verdicts(hypothesis.distances(estimate, whiten), geometry, () -> geometry, effort::weights);
        StrictTest.of(hypothesis, estimate, row -> Vectors.norm(whiten.apply(row)), row -> degrees)
                .ifPresent(verdict -> verdicts.put(Findings.Kind.C, verdict));
        return new Findings(verdicts, List.of(), List.of());
    }

    /** Returns the names of a model's parameters, its own or by position. */
    public static List<String> names(Objective model, double[] start) {
        return Names.complete(model instanceof ParameterNames named ? named.parameterNames() : List.of(), start.length);
    }

    /** Tests a hypothesis about any log-likelihood. */
    public static Findings ofModel(Objective model, double[] start, Constraints constraints, Effort effort) {
        Hypothesis hypothesis = hypothesis(constraints, names(model, start));
        Constraints own = model instanceof OwnConstraints declared ? declared.ownConstraints() : Constraints.none(1);
        double[][] background = Equalities.of(own);
        Hypothesis.Geometry left = hypothesis.geometry(UnaryOperator.identity(), background);
        Checks.require(
                left.equalities() + left.inequalities().length > 0,
                "the model's own constraints settle the hypothesis, so there is nothing to test");
        MixtureLaws laws = new MixtureLaws(hypothesis, 1, Double.POSITIVE_INFINITY, MixtureLaws.Form.SCALED, NO_RATIO);
        Checks.require(
                effort.samples() == 0 || model instanceof Generative,
                "a simulated null needs a model that can draw data: let it implement Generative");
        BiFunction<Objective, RandomGenerator, LikelihoodFits> search =
                (data, random) -> LikelihoodFits.searched(data, start, constraints, hypothesis, random);
        LikelihoodFits found =
                search.apply(model, new SplittableRandom(effort.simulation().seed()));
        if (effort.samples() == 0 && isRegular(model, found, hypothesis, own)) {
            return byLaws(model, LikelihoodFits.exact(model, start, constraints, hypothesis), laws, own, effort);
        }
        if (model instanceof Generative generative) {
            List<String> notes =
                    effort.samples() > 0 ? List.of() : List.of(UNIDENTIFIED + ", and the null was simulated.");
            return new SimulatedLikelihood(
                            laws,
                            left,
                            random ->
                                    search.apply(generative.draw(found.atNull().clone(), random), random))
                    .test(found, effort, notes);
        }
        // Mixing weights need the information that is lacking, so the parameters are taken as orthonormal.
        return new Findings(
                laws.verdicts(found.deviances(), left, () -> left, effort::weights),
                List.of(),
                List.of(UNIDENTIFIED + " and the p-values are not valid." + remedy(model)));
    }

    /** Says whether the large-sample laws hold at the null's fit. */
    private static boolean isRegular(Objective model, LikelihoodFits fits, Hypothesis hypothesis, Constraints own) {
        double[][] fixed = Stream.concat(
                        Arrays.stream(Equalities.of(own)),
                        touched(inequalities(own).and(model.edges()), fits.atNull()))
                .toArray(double[][]::new);
        return !(model instanceof Generative generative
                        && !generative.isIdentified(fits.atNull().clone()))
                && !Identification.isLost(model, fits.atNull(), fits.atFree(), fixed, hypothesis.rows());
    }

    private static String remedy(Objective model) {
        return model instanceof Generative
                ? " Prefer a simulated null (withSimulatedNull)."
                : " For a simulated null (withSimulatedNull), let the model implement Generative.";
    }

    /** Refers the ratios to their large-sample laws, given the model's own constraints. */
    private static Findings byLaws(
            Objective model, LikelihoodFits fits, MixtureLaws laws, Constraints own, Effort effort) {
        Hypothesis hypothesis = laws.hypothesis();
        double[][] background = Equalities.of(own);
        Constraints limits = inequalities(own);
        double[] tight = fits.atNull();
        double[] free = fits.atFree();
        MixtureLaws.Deviances deviances = fits.deviances();
        int[] edges = hypothesis.hasInequalities()
                ? new int[hypothesis.sides().length]
                : edgeSides(hypothesis, model.edges().and(limits));
        if (Arrays.stream(edges).allMatch(side -> side == 0)) {
            Hypothesis.Geometry atNull = geometry(hypothesis, background, model, tight, free);
            Supplier<Hypothesis.Geometry> atFree = () -> geometry(hypothesis, background, model, free, tight);
            List<String> warnings =
                    touched(limits, tight).findAny().isPresent() ? List.of(ON_OWN_EDGE + remedy(model)) : List.of();
            return new Findings(laws.verdicts(deviances, atNull, atFree, effort::weights), List.of(), warnings);
        }
        // The alternative can leave an edge on one side only; the other equalities each add a degree of freedom.
        int[] onEdge = Vectors.which(edges.length, i -> edges[i] != 0);
        double[][] rows = Matrices.of(onEdge.length, k -> hypothesis.rows()[onEdge[k]]);
        int[] sides = Arrays.stream(onEdge).map(i -> edges[i]).toArray();
        Hypothesis sided = new Hypothesis(rows, Vectors.select(hypothesis.bounds(), onEdge), sides, "", "");
        Mixture weights =
                effort.weights(geometry(sided, background, model, tight, free).inequalities());
        int rest = hypothesis.geometry(UnaryOperator.identity(), background).equalities() - weights.inequalities();
        double statistic = laws.statisticB(deviances);
        Claim claim = new Claim(MixtureLaws.ANYTHING, hypothesis.text());
        IntToDoubleFunction tail = k -> Tails.chiSquare(statistic, k + rest);
        Verdict verdict = Verdict.mixed(claim, "likelihood ratio", statistic, "chi-bar-square", weights, tail);
        String note =
                "The null hypothesis lies on an edge of the parameter space, so the statistic's law is a chi-bar-square.";
        return new Findings(Map.of(Findings.Kind.EQUALITY, verdict), List.of(note), List.of());
    }

    private static Constraints inequalities(Constraints all) {
        double[][] rows = all.rows();
        double[] lower = all.lower();
        double[] upper = all.upper();
        int[] kept = Vectors.which(rows.length, i -> lower[i] != upper[i]);
        return Constraints.between(
                Vectors.select(lower, kept), Matrices.of(kept.length, k -> rows[kept[k]]), Vectors.select(upper, kept));
    }

    /** Returns the rows of the inequalities that are at a bound. */
    private static Stream<double[]> touched(Constraints limits, double[] theta) {
        double[][] rows = limits.rows();
        double[] lower = limits.lower();
        double[] upper = limits.upper();
        return IntStream.range(0, rows.length)
                .filter(i -> Math.min(Vectors.dot(rows[i], theta) - lower[i], upper[i] - Vectors.dot(rows[i], theta))
                        <= NO_RATIO * SparseRow.of(rows[i]).absoluteDot(theta))
                .mapToObj(i -> rows[i]);
    }

    /** For each equality: the side on which the domain lies if it is one of the domain's edges, and otherwise 0. */
    private static int[] edgeSides(Hypothesis hypothesis, Constraints edges) {
        double[][] rows = edges.rows();
        int[] sides = new int[hypothesis.sides().length];
        for (int i = 0; i < sides.length; i++) {
            for (int e = 0; e < rows.length; e++) {
                double factor = Vectors.dot(hypothesis.rows()[i], rows[e]) / Vectors.dot(rows[e], rows[e]);
                if (Vectors.norm(Vectors.step(hypothesis.rows()[i], -factor, rows[e]))
                        <= 1e-12 * Vectors.norm(hypothesis.rows()[i])) {
                    double bound = hypothesis.bounds()[i] / factor;
                    sides[i] = (int) Math.signum(factor)
                            * (bound == edges.lower()[e] ? 1 : bound == edges.upper()[e] ? -1 : 0);
                }
            }
        }
        return sides;
    }

    /** Uses the observed information at one fit, or if that is not definite at the other. One inequality needs none. */
    private static Hypothesis.Geometry geometry(
            Hypothesis hypothesis, double[][] background, Objective model, double[] at, double[] otherwise) {
        Hypothesis.Geometry plain = hypothesis.geometry(UnaryOperator.identity(), background);
        if (plain.inequalities().length < 2) {
            return plain;
        }
        Cholesky factor = Stream.of(at, otherwise)
                .map(theta -> Cholesky.of(InformationMethod.NUMERICAL.information(model, theta)))
                .filter(Objects::nonNull)
                .findFirst()
                .orElseThrow(
                        () -> new SolverException(
                                "there are no mixing weights: the information is not positive definite at the null or at the free maximum"));
        return hypothesis.geometry(factor::forward, background);
    }
}

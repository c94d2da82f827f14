package org.shapefit.glm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ForkJoinPool;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.shapefit.core.Cone;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.model.FittedModel;
import org.shapefit.splines.BSplineBasis;

class GlmPropertiesTest {
    private static final List<Family> FAMILIES = List.of(Family.gaussian(), Family.binomial(), Family.poisson());
    private static final List<String> OPTIONS = List.of(
            "",
            ", k=8, degree=2",
            ", k=5, lambda=0",
            ", lambda=1e-4",
            ", lambda=1e9",
            ", k=9, degree=4",
            ", k=6, degree=1");

    private static Family family(long seed) {
        return FAMILIES.get(Math.floorMod(seed, FAMILIES.size()));
    }

    private static Glm model(long seed, Shape shape) {
        return Glm.of("y ~ " + shape + "(x" + OPTIONS.get(Math.floorMod(seed, OPTIONS.size()))
                        + ") + smooth(z, k=6) + g")
                .withFamily(family(seed))
                .withWeights("w");
    }

    @Property(tries = 250, seed = "1")
    void everyFitHasItsShapeOnAFineGrid(@ForAll long seed, @ForAll Shape shape) {
        FittedModel model =
                model(seed, shape).fit(Simulated.table(seed, family(seed))).model().model;
        double[] eta = model.predictor().evaluate(Simulated.grid().frame, model.beta());
        double rounding = 1e-13 * (1 + Vectors.largest(eta));
        for (int i = 1; i < eta.length - 1; i++) {
            assertThat(shape.direction() * (eta[i] - eta[i - 1])).isGreaterThan(-rounding);
            assertThat(shape.curvature() * (eta[i + 1] - 2 * eta[i] + eta[i - 1]))
                    .isGreaterThan(-rounding);
        }
    }

    @Property(tries = 150, seed = "2")
    void rowOrderAndUnitsChangeNothing(@ForAll long seed, @ForAll Shape shape) {
        Table table = Simulated.table(seed, family(seed));
        int[] order = Simulated.permutation(table.rows(), seed);
        Random random = new Random(seed);
        double xUnit = Math.pow(10, random.nextInt(201) - 100);
        boolean gaussian = family(seed).link() == Link.IDENTITY;
        double yUnit = gaussian ? Math.pow(10, random.nextInt(121) - 60) : 1;
        double shift = gaussian ? 1e4 : 0;
        Table other = Simulated.with(new Table(table.frame.select(order)), "x", x -> (x + 100) * xUnit);
        other = Simulated.with(
                Simulated.with(other, "y", y -> (y + shift) * yUnit), "w", w -> gaussian ? w * 3e-20 : w);
        GlmFit fit = model(seed, shape).fit(table);
        double[] back = Arrays.stream(model(seed, shape).fit(other).fitted())
                .map(mean -> mean / yUnit - shift)
                .toArray();
        assertThat(back).containsExactly(Vectors.select(fit.fitted(), order), within(1e-6));
    }

    @Property(tries = 60, seed = "3")
    void unpenalisedFitsMeetTheOptimalityConditions(@ForAll long seed, @ForAll Shape shape) {
        Table table = Simulated.table(seed, family(seed));
        double[] x = table.numbers("x");
        double[] knots = {0.2, 0.5};
        GlmFit fit = Glm.of(
                        Formula.of("y", Term.shaped(shape, "x").withKnots(knots).withLambda(0)))
                .withFamily(family(seed))
                .fit(table);
        BSplineBasis basis = BSplineBasis.of(Arrays.stream(x).min().orElseThrow(), knots, Vectors.largest(x), 3);
        // With a canonical link the score is X'(y − μ). It must be orthogonal to the fit and point out of the cone.
        double[] residuals = fit.residuals();
        double[] score = Matrices.combine(residuals, basis.design(x), basis.size());
        assertThat(Vectors.largest(Cone.ofRows(basis.constraints(shape).rows())
                        .project(score)
                        .point()))
                .isLessThan(1e-7);
        assertThat(Vectors.dot(
                        residuals,
                        Arrays.stream(fit.fitted())
                                .map(family(seed).link()::apply)
                                .toArray()))
                .isCloseTo(0, within(1e-6));
    }

    @Test
    void threadsChangeNoBit() throws Exception {
        Random random = new Random(5);
        double[] x = random.doubles(70_000).toArray();
        Table table = Table.of("x", x, "y", Vectors.of(x.length, i -> random.nextDouble() < x[i] * x[i] ? 1 : 0));
        Callable<double[]> job = () -> Glm.of("y ~ increasing(x)")
                .withFamily(Family.binomial())
                .fit(table)
                .fitted();
        assertThat(new ForkJoinPool(1).submit(job).get())
                .isEqualTo(new ForkJoinPool(3).submit(job).get());
    }
}

package org.shapefit.benchmarks;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.shapefit.core.em.Acceleration;
import org.shapefit.core.em.Em;
import org.shapefit.core.em.Maximiser;
import org.shapefit.core.em.Maximum;
import org.shapefit.core.em.MonotoneMap;
import org.shapefit.core.em.Newton;
import org.shapefit.core.em.SurrogateCurvature;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.examples.QuadraticBound;
import org.shapefit.glm.Link;

/** Lange's Table 1 on simulated problems: iterations and time for Newton's method, plain MM and each acceleration. */
final class AccelerationStudy {
    private static final List<Acceleration> ACCELERATIONS = List.of(
            Acceleration.none(),
            Acceleration.stepDoubling(),
            Acceleration.schultzHotelling(1),
            Acceleration.squarem(),
            Acceleration.quasiNewton());

    private AccelerationStudy() {}

    static void print(PrintStream out) {
        out.println("| Problem | Newton | "
                + ACCELERATIONS.stream().map(Acceleration::toString).collect(Collectors.joining(" | "))
                + " | one-step Newton |");
        out.println("| --- ".repeat(ACCELERATIONS.size() + 3) + "|");
        row(out, "League of 30 teams", LeagueSurrogate.season(30), Vectors.filled(29, 1));
        SplittableRandom random = new SplittableRandom(1);
        double[][] x = Matrices.scaled(1 / Math.sqrt(50), SolverRows.normal(random, 1000, 50));
        double[] eta = Matrices.times(x, Vectors.of(50, j -> 2 * random.nextGaussian()));
        row(
                out,
                "Logistic, 1000 x 50",
                new QuadraticBound(x, Vectors.of(1000, i -> random.nextDouble() < Link.LOGIT.mean(eta[i]) ? 1 : 0)),
                new double[50]);
        SeparatedScaling map = SeparatedScaling.cities(30);
        row(out, "Scaling of 30 cities", map, map.start());
    }

    private static void row(PrintStream out, String name, MonotoneMap model, double[] start) {
        List<Maximiser<?>> methods = new ArrayList<>(List.of(Newton.of(model)));
        ACCELERATIONS.forEach(acceleration -> methods.add(Em.of(model).withAcceleration(acceleration)));
        if (model instanceof SurrogateCurvature) {
            methods.add(Em.of(MonotoneMap.oneStepNewton(model)).withAcceleration(Acceleration.none()));
        }
        double best = Em.of(model).fit(start).objective();
        StringJoiner cells = new StringJoiner(
                " | ", "| " + name + " | ", model instanceof SurrogateCurvature ? " |" : " | as none |");
        for (Maximiser<?> method : methods) {
            Maximum result = method.withTolerance(1e-8).fit(start);
            if (!(Math.abs(result.objective() - best) <= 1e-10 * Math.abs(best))) {
                throw new IllegalStateException(name + ": the optima differ, " + result.objective() + " and " + best);
            }
            cells.add(result.iterations() + ", "
                    + SpeedRow.time(Timing.brief(
                                    () -> method.withTolerance(1e-8).fit(start).parameters())
                            .seconds()));
        }
        out.println(cells);
    }
}

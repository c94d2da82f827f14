package org.shapefit.inference.internal.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.linalg.Lists;

/** Repeats a statistic on random data, leaving out and counting the replicates that give no finite value. */
public final class Replicates {
    private Replicates() {}

    private record Outcome(double @Nullable [] values, String fault) {}

    /** Returns the replicates that succeeded. It adds a warning if some failed, and throws if most did. */
    public static double[][] run(
            Simulation simulation, int count, Function<SplittableRandom, double[]> statistic, List<String> warnings) {
        List<Outcome> outcomes = simulation.run(count, random -> attempt(() -> statistic.apply(random)));
        double[][] good =
                outcomes.stream().map(Outcome::values).filter(Objects::nonNull).toArray(double[][]::new);
        if (good.length < count) {
            String first =
                    Lists.filter(outcomes, outcome -> outcome.values == null).get(0).fault;
            String failures =
                    (count - good.length) + " of " + count + " replicates failed (the first because " + first + ")";
            if (good.length < Math.max(2, count / 2)) {
                throw new SolverException(failures + ", too many for the rest to be trusted");
            }
            warnings.add(failures + " and were left out, which may bias the result.");
        }
        return good;
    }

    /** Returns a statistic, or nothing if it fails. */
    public static Optional<double[]> optional(Supplier<double[]> statistic) {
        return Optional.ofNullable(attempt(statistic).values);
    }

    private static Outcome attempt(Supplier<double[]> statistic) {
        try {
            double[] values = statistic.get();
            return values.length == 0 || Arrays.stream(values).anyMatch(Double::isFinite)
                    ? new Outcome(values, "")
                    : new Outcome(null, "the statistic was not finite, or rested on a level that had no rows");
        } catch (SolverException | IllegalArgumentException fault) {
            return new Outcome(null, String.valueOf(fault.getMessage()));
        }
    }
}

package org.shapefit.benchmarks;

import java.io.PrintStream;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.shapefit.core.SparseMatrix;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Samplers;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.examples.Scanner;
import org.shapefit.glm.Link;
import org.shapefit.models.CensoredLasso;
import org.shapefit.models.HiddenMarkov;
import org.shapefit.models.MultidimensionalScaling;
import org.shapefit.models.NonlinearRegression;
import org.shapefit.models.PairedComparisons;
import org.shapefit.models.TransmissionTomography;

/** The time of each model in {@code shapefit-models} at n and at 10n, beside the growth that its method implies. */
final class ReadyMadeScaling {
    /** Takes a size and makes the data, and returns the fit, which is timed. */
    private record Growth(String model, String grows, int size, int expected, IntFunction<Supplier<Object>> job) {}

    private static final List<Growth> GROWTHS = List.of(
            new Growth(
                    "Paired comparisons, 50 games a team, ties and home grounds",
                    "teams",
                    2000,
                    10,
                    ReadyMadeScaling::league),
            new Growth("Metric scaling", "objects", 200, 100, n -> map(n)::fit),
            new Growth("Non-metric scaling", "objects", 110, 100, n -> map(n).nonMetric()::fit),
            new Growth("Hidden Markov, three normal states", "values", 10_000, 10, ReadyMadeScaling::chain),
            new Growth("Tomography, 60 angles, with a prior", "pixels", 4096, 10, ReadyMadeScaling::scan),
            new Growth("Censored lasso, 10 predictors, 30 penalties", "rows", 300, 100, ReadyMadeScaling::lasso),
            new Growth(
                    "Nonlinear regression, quantile 0.9",
                    "rows",
                    50_000,
                    10,
                    n -> curve(n, model -> model.withQuantile(0.9))),
            new Growth(
                    "Nonlinear regression, Huber", "rows", 50_000, 10, n -> curve(n, model -> model.withHuber(1.345))));

    private ReadyMadeScaling() {}

    private static Supplier<Object> league(int teams) {
        SplittableRandom random = new SplittableRandom(1);
        int games = 25 * teams;
        double[] abilities = random.doubles(teams).toArray();
        int[] away = IntStream.range(0, games)
                .map(k -> (k + 1 + random.nextInt(teams - 1)) % teams)
                .toArray();
        double[] results = Vectors.of(
                games,
                k -> random.nextInt(5) == 0
                        ? 0.5
                        : random.nextDouble() < Link.LOGIT.mean(0.3 + abilities[k % teams] - abilities[away[k]])
                                ? 1
                                : 0);
        String[] first =
                IntStream.range(0, games).mapToObj(k -> "t" + k % teams).toArray(String[]::new);
        String[] second = Arrays.stream(away).mapToObj(team -> "t" + team).toArray(String[]::new);
        return () ->
                PairedComparisons.of(first, second, results).withHomeAdvantage().fit();
    }

    private static MultidimensionalScaling map(int objects) {
        return MultidimensionalScaling.of(SeparatedScaling.cities(objects).distances());
    }

    private static Supplier<Object> chain(int length) {
        SplittableRandom random = new SplittableRandom(1);
        double[] values = new double[length];
        for (int t = 0, state = 0; t < length; t++) {
            state = random.nextInt(10) == 0 ? random.nextInt(3) : state;
            values[t] = 2 * state + random.nextGaussian();
        }
        return HiddenMarkov.normal(3, values)::fit;
    }

    private static Supplier<Object> scan(int pixels) {
        int side = (int) Math.sqrt(pixels);
        SparseMatrix lengths = Scanner.rays(side, 60);
        SplittableRandom random = new SplittableRandom(1);
        double[] counts = Arrays.stream(lengths.times(Scanner.phantom(side)))
                .map(line -> Samplers.poisson(random, 1e4 * Math.exp(-line)))
                .toArray();
        return TransmissionTomography.of(lengths, counts, Vectors.filled(counts.length, 1e4))
                .withSmoothing(50, side)::fit;
    }

    private static Supplier<Object> lasso(int rows) {
        SplittableRandom random = new SplittableRandom(1);
        double[][] x = SolverRows.normal(random, rows, 10);
        double[] failures = Vectors.of(rows, i -> x[i][0] - x[i][1] + random.nextGaussian());
        double[] seen = Vectors.of(rows, i -> Math.min(failures[i], 1 + random.nextGaussian()));
        return CensoredLasso.of(
                        x,
                        Arrays.stream(seen).map(Math::exp).toArray(),
                        Vectors.of(rows, i -> seen[i] == failures[i] ? 1 : 0))::fit;
    }

    private static Supplier<Object> curve(int rows, UnaryOperator<NonlinearRegression> loss) {
        SplittableRandom random = new SplittableRandom(1);
        double[] x = random.doubles(rows, 0, 4).toArray();
        double[] y = Vectors.of(rows, i -> 1 + 3 * Math.exp(-x[i]) + 0.3 * random.nextGaussian());
        return () -> loss.apply(NonlinearRegression.of(
                        (theta, row) -> theta[0] + theta[1] * Math.exp(-theta[2] * row[0]), "a", "b", "c"))
                .fit(x, y, 0, 1, 0.5);
    }

    static void print(PrintStream out) {
        out.println("| Model | n | Seconds | Ratio | The method's |\n" + "| --- ".repeat(5) + "|");
        for (Growth growth : GROWTHS) {
            double small = ModelScaling.seconds(growth.job.apply(growth.size));
            double large = ModelScaling.seconds(growth.job.apply(10 * growth.size));
            out.printf(
                    Locale.ROOT,
                    "| %s | %,d %s | %s, %s | %.0f | %d |%n",
                    growth.model,
                    growth.size,
                    growth.grows,
                    Spelling.rounded(small, 2),
                    Spelling.rounded(large, 2),
                    large / small,
                    growth.expected);
        }
    }
}

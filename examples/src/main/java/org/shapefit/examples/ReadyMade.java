package org.shapefit.examples;

import java.io.PrintStream;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.random.RandomDataGenerator;
import org.apache.commons.math3.random.Well19937c;
import org.shapefit.core.SparseMatrix;
import org.shapefit.glm.Table;
import org.shapefit.inference.ConstrainedTest;
import org.shapefit.models.CensoredLasso;
import org.shapefit.models.Configuration;
import org.shapefit.models.HiddenMarkov;
import org.shapefit.models.HiddenMarkovFit;
import org.shapefit.models.LassoPath;
import org.shapefit.models.MultidimensionalScaling;
import org.shapefit.models.NonlinearFit;
import org.shapefit.models.NonlinearRegression;
import org.shapefit.models.PairedComparisons;
import org.shapefit.models.TransmissionTomography;

/** One call of each model in {@code shapefit-models}. */
final class ReadyMade {
    private ReadyMade() {}

    /** A made-up season, and a test of the order that was predicted for it. */
    static void league(PrintStream out) {
        PairedComparisons league = PairedComparisons.ofCounts(
                        new String[] {"Ash", "Ash", "Birch", "Birch", "Cedar", "Cedar"},
                        new String[] {"Birch", "Cedar", "Ash", "Cedar", "Ash", "Birch"},
                        new double[] {6, 8, 4, 6, 2, 4},
                        new double[] {2, 1, 1, 2, 2, 1},
                        new double[] {2, 1, 5, 2, 6, 5})
                .withHomeAdvantage();
        out.println(league.fit().maximum().summary());
        out.println(ConstrainedTest.create()
                .of(league.likelihood(), league.start(), league.order("Ash", "Birch", "Cedar")));
    }

    /** Twelve places round a circle, of which only the order of the distances is known. */
    static void scaling(PrintStream out) {
        double[][] remoteness =
                Algebra.matrix(12, i -> Algebra.vector(12, j -> Math.pow(Math.sin(Math.PI * (i - j) / 12), 4)));
        for (Configuration map : List.of(
                MultidimensionalScaling.of(remoteness).fit(),
                MultidimensionalScaling.of(remoteness).nonMetric().fit())) {
            out.println(map);
        }
    }

    static void hiddenMarkov(PrintStream out) {
        RandomDataGenerator random = new RandomDataGenerator(new Well19937c(1));
        double[] counts = new double[2000];
        for (int t = 0, state = 0; t < counts.length; t++) {
            counts[t] = (double) random.nextPoisson(state == 0 ? 1 : 5);
            state = random.nextUniform(0, 1) < (state == 0 ? 0.1 : 0.2) ? 1 - state : state;
        }
        HiddenMarkovFit fit = HiddenMarkov.poisson(2, counts).fit();
        out.println("The true means are 1 and 5, and the chances of leaving 0.1 and 0.2.\n" + fit);
        out.println("The first states were " + Arrays.toString(Arrays.copyOf(fit.decode(counts), 20)));
    }

    static void tomography(PrintStream out) {
        int side = 24;
        SparseMatrix lengths = Scanner.rays(side, 2 * side);
        RandomDataGenerator random = new RandomDataGenerator(new Well19937c(1));
        double[] counts = Arrays.stream(lengths.times(Scanner.phantom(side)))
                .map(line -> (double) random.nextPoisson(3000 * Math.exp(-line)))
                .toArray();
        TransmissionTomography scan =
                TransmissionTomography.of(lengths, counts, Algebra.vector(counts.length, i -> 3000));
        List<double[]> pictures = List.of(
                Scanner.phantom(side),
                scan.fit().attenuation(),
                scan.withSmoothing(500, side).withEdges(0.02).fit().attenuation());
        out.printf("%-50s%-50s%s%n", "truth", "maximum likelihood", "with a prior that keeps edges");
        for (int row = 0; row < side; row++) {
            for (double[] picture : pictures) {
                Arrays.stream(picture, row * side, (row + 1) * side)
                        .forEach(value ->
                                out.print(String.valueOf(" .:+*#".charAt((int) Math.min(5, Math.round(5 * value))))
                                        .repeat(2)));
                out.print("  ");
            }
            out.println();
        }
    }

    static void lasso(PrintStream out) {
        Table lung = SampleData.read("lung_cancer_trial");
        String[] names = {"karnofsky", "age", "months"};
        double[][] x = Arrays.stream(Algebra.design(lung, names))
                .map(row -> Arrays.copyOfRange(row, 1, row.length))
                .toArray(double[][]::new);
        LassoPath path = CensoredLasso.of(x, lung.numbers("time"), lung.numbers("died"))
                .withNames(names)
                .withFolds(5, 1)
                .fit();
        out.println(
                path + "Chosen: " + path.selected(path.best()) + " " + Algebra.format(path.coefficients(path.best())));
    }

    static void nonlinear(PrintStream out) {
        Table urine = SampleData.read("gag_urine");
        NonlinearRegression decay = NonlinearRegression.of(
                        (theta, x) -> theta[0] + theta[1] * Math.exp(-theta[2] * x[0]), "adult", "excess", "rate")
                .subjectTo("adult >= 0");
        out.println("gag = adult + excess * exp(-rate * age)");
        for (double level : new double[] {0.1, 0.5, 0.9}) {
            NonlinearFit fit = decay.withQuantile(level).fit(urine.numbers("age"), urine.numbers("gag"), 5, 20, 0.3);
            out.println("quantile " + level + " " + Algebra.format(fit.parameters()));
        }
        out.println("Huber        "
                + Algebra.format(decay.withHuber(1.345)
                        .fit(urine.numbers("age"), urine.numbers("gag"), 5, 20, 0.3)
                        .parameters()));
    }
}

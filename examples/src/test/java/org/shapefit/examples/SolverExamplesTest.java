package org.shapefit.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.shapefit.core.Solution;

class SolverExamplesTest {
    @Test
    void workingParametersMatchTheRecomputedValues() {
        // The paper's values, recomputed with R's optimize.
        assertThat(ExamplesTest.output("working-parameters").replaceAll(" +", " "))
                .contains("1 5.289 0.000 1", "2 2.155 0.000 1", "3 2.000 0.069 1", "4 1.064 1.056 1");
    }

    @Test
    void theThreeEmsAreOrderedAsInTable1() {
        for (int[] steps : List.of(EmSpeeds.steps(100, 50), EmSpeeds.steps(500, 100))) {
            assertThat(steps[1]).isLessThan(steps[0]).isGreaterThan(steps[2]);
        }
    }

    @Test
    void allThreeSolversGiveTable2sExactColumn() {
        for (Solution solution : ThreeSolvers.solutions()) {
            // R 4.2.2 with quadprog.
            assertThat(solution.objective()).isCloseTo(0.6410514, within(5e-8));
            assertThat(solution.parameters())
                    .startsWith(new double[] {3.994, 3.8965, 3.8965, 3.7993333333}, within(1e-8));
        }
    }

    @Test
    void deblurringComesFarNearerToTheSharpPicture() {
        double[] errors = Deblurring.restore(64);
        assertThat(errors[1]).isLessThan(errors[0] / 20);
    }

    @Test
    void everyRootFinderReachesTheRoot() {
        // The root is 1/W(1/e), for Lambert's W.
        assertThat(ExamplesTest.output("root-finders").lines()).hasSize(5).allMatch(line -> line.contains("3.5911215"));
    }

    @Test
    void bothSearchesFindTheShortestRouteRoundAPolygon() {
        Route polygon = new Route(Algebra.matrix(12, k ->
                new double[] {Math.cos(5 * k * Math.PI / 6), Math.sin(5 * k * Math.PI / 6)}));
        assertThat(List.of(polygon.annealed(1, 5000, new Random(1)), polygon.evolved(60, new Random(1))))
                .allSatisfy(route ->
                        assertThat(polygon.length(route)).isCloseTo(24 * Math.sin(Math.PI / 12), within(1e-12)));
        assertThat(ExamplesTest.output("route").lines()).hasSize(4);
    }

    @Test
    void theWarpedPlaneIsTheSameByRowsAndByFormula() {
        assertThat(ExamplesTest.output("warped-plane")).containsPattern("squares (\\S+), and as a formula \\1");
    }
}

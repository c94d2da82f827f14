package org.shapefit.glm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.internal.linalg.Vectors;

/** What a summary says of a curve is checked by predicting along it. */
class BindingConstraintsTest {
    private static final Pattern STRETCH = Pattern.compile("is (flat|straight) from (\\S+) to (\\S+)$");

    @ParameterizedTest
    @ValueSource(
            strings = {
                "increasing(x)",
                "increasing(x, degree=2)",
                "increasing(x, degree=5)",
                "increasing(x, lambda=0)",
                "increasing(x, on=[0.1, 0.9])",
                "increasing(x, smooth=false)",
                "convex(x)",
                "convex(x, degree=5)",
                "convex(x, smooth=false)",
                "increasing_convex(x)"
            })
    void aStretchThatIsCalledFlatOrStraightIsSo(String term) {
        SplittableRandom random = new SplittableRandom(1);
        double[] x = random.doubles(150).toArray();
        double[] y = Vectors.of(150, i -> 3 * Math.abs(x[i] - 0.4) + 0.1 * random.nextGaussian());
        GlmFit fit = Glm.of("y ~ " + term).fit(Table.of("x", x, "y", y));
        assertThat(fit.bindingConstraints()).isNotEmpty();
        for (String line : fit.bindingConstraints()) {
            Matcher said = STRETCH.matcher(line);
            if (!said.find()) {
                assertThat(line).contains("is held by its shape near");
                continue;
            }
            // The ends are printed to six digits.
            double from = Double.parseDouble(said.group(2)) + 1e-6;
            double to = Double.parseDouble(said.group(3)) - 1e-6;
            double[] along = fit.model().predict(Table.of("x", Vectors.of(21, k -> from + (to - from) * k / 20)));
            double rise = said.group(1).equals("flat") ? 0 : along[20] - along[0];
            assertThat(along).as(line).containsExactly(Vectors.of(21, k -> along[0] + rise * k / 20), within(1e-9));
        }
    }

    /** By pooling adjacent violators, level a is 1, 2.5, 2.5, 4 and level b is 2, 2, 2, 5. */
    @Test
    void eachLevelHasItsOwnStretches() {
        Table table = Table.of(
                "x", new double[] {1, 2, 3, 4, 1, 2, 3, 4},
                "g", new double[] {1, 1, 1, 1, 2, 2, 2, 2},
                "y", new double[] {1, 3, 2, 4, 3, 2, 1, 5});
        assertThat(Glm.of("y ~ increasing(x, smooth=false, by=factor(g))")
                        .fit(table)
                        .bindingConstraints())
                .satisfiesExactly(
                        first -> assertThat(first).endsWith("[1] is flat from 2 to 3"),
                        second -> assertThat(second).endsWith("[2] is flat from 1 to 3"));
    }

    /**
     * Under a vast λ each curve is a line, and the surface adds only the product of the two: four degrees of freedom
     * with the intercept. The surface's own two lines are aliased.
     */
    @Test
    void aliasedDirectionsCostTheDegreesOfFreedomNoDigits() {
        for (int seed = 0; seed < 4; seed++) {
            Random random = new Random(seed);
            double[] a = random.doubles(200).toArray();
            double[] b = random.doubles(200).toArray();
            double[] w = Vectors.of(200, i -> i % 4);
            double[] y = Vectors.of(
                    200, i -> a[i] + b[i] + a[i] * b[i] + (w[i] == 1 ? -1 : w[i]) + random.nextGaussian() / 20);
            Table table = Table.of("a", a, "b", b, "y", y).with("w", w);
            String lines =
                    "y ~ increasing(a, lambda=1e9) + increasing(b, lambda=1e9) + increasing(a, b, k=6, degree=2, lambda=1e9)";
            assertThat(Glm.of(lines + " + factor(w)").fit(table).edf()).isCloseTo(7, within(1e-6));
            // The shape pools the first two of four values.
            assertThat(Glm.of(lines + " + increasing(w, smooth=false)")
                            .fit(table)
                            .edf())
                    .isCloseTo(6, within(1e-6));
        }
    }
}

package org.shapefit.glm.internal.response;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.shapefit.core.internal.probability.Samplers;
import org.shapefit.glm.Link;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.LocalRows;
import org.shapefit.glm.internal.design.ModelSpec;
import org.shapefit.glm.internal.formula.FormulaParser;
import org.shapefit.glm.internal.model.Fit;
import org.shapefit.glm.internal.spi.Access;

/** A law that the fitter has never heard of needs only its own class. */
class NewLawTest {
    /** Variance μ^1.5, with no likelihood. */
    private static final class PowerVariance extends PositiveFamily {

        PowerVariance(Link link) {
            super("power", link, List.of(Link.LOG));
        }

        @Override
        public boolean isConvex() {
            return true;
        }

        @Override
        double varianceAt(double mean, double rest) {
            return mean * Math.sqrt(mean);
        }

        @Override
        double devianceAt(double y, double mean, double rest) {
            return 4 * Math.pow(Math.sqrt(y) - Math.sqrt(mean), 2) / Math.sqrt(mean);
        }

        @Override
        double meanCurvature(double y, double mean, double rest, double slope) {
            return (1.5 * y / mean - 0.5) * slope * slope / varianceAt(mean, rest);
        }

        @Override
        double saturated(double y, double weight, double second, double dispersion) {
            return Double.NaN;
        }

        @Override
        double draw(RandomGenerator random, double mean, double weight, double dispersion) {
            return Samplers.gamma(random, weight * Math.sqrt(mean) / dispersion, mean);
        }
    }

    @Test
    void itsMonotoneFitIsThePooledMeans() {
        Frame rows = Access.get().frame(Table.of("x", new double[] {1, 2, 3, 4}, "y", new double[] {3, 1, 8, 6}));
        ModelSpec spec =
                ModelSpec.of(FormulaParser.parse("y ~ increasing(x, smooth=false)"), new PowerVariance(Link.LOG));
        assertThat(Fit.of(spec, new LocalRows(rows), List.of()).model().predict(rows))
                .containsExactly(new double[] {2, 2, 7, 7}, within(1e-9));
    }
}

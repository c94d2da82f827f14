package org.shapefit.inference.internal.testing;

import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.RowSpace;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.spi.Refit;
import org.shapefit.glm.internal.spi.SamplingLaw;
import org.shapefit.inference.internal.mixture.Mixture;

/** Tests in which distances from the free estimate, in the metric of its covariance, take the place of deviances. */
final class WaldTesting {
    /** A squared distance in standard errors that is rounding. */
    private static final double NEGLIGIBLE = 1e-14;

    /** A row with a robust error this small beside its model-based one is fixed by the model's equalities. */
    private static final double FIXED = 1e-8;

    private WaldTesting() {}

    /** Takes the hypothesis's geometry by the model, which says how many dimensions the sandwich must span. */
    static Map<Findings.Kind, Verdict> of(
            Refit free,
            MixtureLaws.Form form,
            Hypothesis hypothesis,
            Hypothesis.Geometry byModel,
            double degrees,
            Function<double[][], Mixture> weigh) {
        SamplingLaw sampling = free.sampling();

        double[][] normals = byModel.inequalities();
        int dimensions = byModel.equalities()
                + (normals.length == 0
                        ? 0
                        : RowSpace.of(normals, normals[0].length).rank());
        Checks.require(
                sampling.degrees() >= dimensions,
                "the hypothesis has " + dimensions + " dimensions, but the robust covariance has only "
                        + Spelling.rounded(sampling.degrees(), 3) + " degrees of freedom; test fewer coefficients");
        double scale = free.law().hasKnownDispersion()
                ? 1
                : Math.sqrt(free.scatter() / free.moments().count());
        UnaryOperator<double[]> plain = free.whitening();
        UnaryOperator<double[]> whiten = row -> {
            double[] white = sampling.whiten(SparseRow.of(row));
            return byModel.background() == 0 || Vectors.norm(white) > FIXED * scale * Vectors.norm(plain.apply(row))
                    ? white
                    : new double[white.length];
        };
        MixtureLaws.Deviances distances = hypothesis.distances(free.beta(), whiten);
        Hypothesis.Geometry geometry = hypothesis.geometry(whiten, new double[0][]);
        return new MixtureLaws(
                        hypothesis, 1, Math.max(dimensions, Math.min(degrees, sampling.degrees())), form, NEGLIGIBLE)
                .verdicts(distances, geometry, () -> geometry, weigh);
    }
}

package org.shapefit.glm.internal.variance;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.RowSpace;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.spi.Restriction;
import org.shapefit.glm.internal.system.Coordinates;
import org.shapefit.glm.internal.system.Problem;

/**
 * The penalties, read as a normal prior for the coefficients given some equalities. An equality that fixes a penalised
 * direction takes it out of the prior. Were it left in, it would pass for evidence that the curve is smooth.
 *
 * @param equalities what is held: those, and any aliased parameters that they leave open
 * @param ranks the number of free directions on which each penalty acts
 * @param fixed the number of independent equalities
 * @param residualDegrees the observations less the free directions on which none does
 */
public record Prior(List<SparseRow> equalities, double[] ranks, int fixed, double residualDegrees) {
    /** Counts the directions. Penalties whose directions the equalities tie together share the loss. */
    public static Prior of(Problem problem, List<Restriction> restrictions) {
        List<SparseRow> equalities = Restriction.equalities(restrictions);
        Coordinates coordinates = problem.coordinates();
        int count = equalities.size();
        // For each coordinate or wide column that an equality involves, its multiple in each.
        Map<Integer, double[]> plain = new HashMap<>();
        BitSet wide = problem.design().wideColumns();
        for (int i = 0; i < count; i++) {
            SparseRow given = equalities.get(i);
            SparseRow row = coordinates.of(given).effects();
            double size = Math.max(Double.MIN_NORMAL, Vectors.largest(given.value()));
            for (int k = 0; k < row.size(); k++) {
                plain.computeIfAbsent(coordinates.column(row.index()[k]), unused -> new double[count])[i] =
                        row.value()[k] / size;
            }
            for (int k = 0; k < given.size(); k++) {
                if (wide.get(given.index()[k])) {
                    plain.computeIfAbsent(given.index()[k], unused -> new double[count])[i] = given.value()[k] / size;
                }
            }
        }
        List<double[][]> penalised = Lists.map(
                coordinates.penalised(),
                own -> Arrays.stream(own.members())
                        .mapToObj(member -> plain.remove(coordinates.column(member)))
                        .filter(Objects::nonNull)
                        .toArray(double[][]::new));
        double[] ranks =
                Vectors.of(penalised.size(), a -> coordinates.penalised().get(a).members().length);
        int fixed = 0;
        if (count > 0) {
            RowSpace unpenalised = RowSpace.of(plain.values().toArray(double[][]::new), count);
            fixed = unpenalised
                    .plus(penalised.stream().flatMap(Arrays::stream).toArray(double[][]::new))
                    .rank();
            double[] alone = Vectors.of(
                    ranks.length, a -> unpenalised.plus(penalised.get(a)).rank() - unpenalised.rank());
            Vectors.addScaled(ranks, (unpenalised.rank() - fixed) / Math.max(1, Vectors.sum(alone)), alone);
        }
        double free = Math.max(0, problem.rank() - problem.randomEffects() - fixed - Vectors.sum(ranks));
        return new Prior(
                problem.aliasing().withLoose(equalities, restrictions),
                ranks,
                fixed,
                Math.max(0, (double) problem.likelihood().count() - free));
    }
}

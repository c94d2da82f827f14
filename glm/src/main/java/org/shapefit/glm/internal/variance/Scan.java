package org.shapefit.glm.internal.variance;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.glm.internal.system.Coordinates;
import org.shapefit.glm.internal.system.PenalisedModel;

/**
 * One sweep of the search for λ on a grid, a penalty at a time. One λ changes only its own block of the Hessian, so all
 * other coordinates are eliminated first, and each trial factors that block alone. The eliminations are shared, half of
 * the penalties at a time, so a whole sweep costs about three factorisations however many terms there are.
 */
final class Scan {
    /** The spacing of the grid in log λ; the criterion's dips are wider. */
    private static final double SPACING = 1.5;

    /** A rougher fit is preferred only by more than this, so that a flat criterion gives the smoothest. */
    private static final double GAIN = 1e-6;

    private final PenalisedModel system;
    private final Strengths strengths;
    private final RestrictedLikelihood criterion;
    private final double[] lambdas;
    /** The change in the penalised sum of squares at the present λ. */
    private double loss;

    Scan(RestrictedLikelihood criterion, Strengths strengths, double[] start) {
        this.criterion = criterion;
        this.strengths = strengths;
        system = criterion.system;
        loss = criterion.at(strengths.of(start)).change();
        lambdas = start.clone();
    }

    /** Returns the λ after this many sweeps over some penalties. */
    double[] run(int[] penalties, int sweeps) {
        double[] others = strengths.of(lambdas);
        Arrays.stream(penalties).forEach(a -> others[a] = 0);
        int[] members = Arrays.stream(penalties)
                .flatMap(a -> Arrays.stream(own(a).members()))
                .toArray();
        BitSet scanned = new BitSet();
        Arrays.stream(members).forEach(scanned::set);
        int size = system.score().length;
        int[] order = IntStream.concat(IntStream.range(0, size).filter(j -> !scanned.get(j)), Arrays.stream(members))
                .toArray();
        double[][] hessian = system.hessian(others, RestrictedLikelihood.JITTER);
        double[] descent = system.descent(others);
        double[][] bordered = new double[size + 1][size + 1];
        for (int i = 0; i < size; i++) {
            System.arraycopy(Vectors.select(hessian[order[i]], order), 0, bordered[i], 0, size);
            bordered[i][size] = descent[order[i]];
        }
        double[][] marginal = Cholesky.complement(bordered, size - members.length);
        for (int sweep = 0; sweep < sweeps; sweep++) {
            sweep(penalties, marginal);
        }
        return lambdas;
    }

    private Coordinates.Penalised own(int penalty) {
        return system.coordinates().penalised().get(penalty);
    }

    private int size(int[] penalties) {
        return Arrays.stream(penalties).map(a -> own(a).members().length).sum();
    }

    /** Takes the information on these penalties' coordinates, without the penalties, bordered by its score. */
    private void sweep(int[] penalties, double[][] bordered) {
        Parallel.checkInterrupt();
        if (penalties.length == 1) {
            choose(penalties[0], bordered);
            return;
        }
        int[] first = Arrays.copyOf(penalties, penalties.length / 2);
        int[] second = Arrays.copyOfRange(penalties, first.length, penalties.length);
        int size = bordered.length - 1;
        int[] swapped = IntStream.rangeClosed(0, size)
                .map(j -> j == size ? j : (j + size(first)) % size)
                .toArray();
        sweep(first, without(second, Matrices.select(bordered, swapped)));
        sweep(second, without(first, Matrices.copy(bordered)));
    }

    /** Eliminates the leading coordinates, which are those of these penalties, at their present λ. */
    private double[][] without(int[] penalties, double[][] bordered) {
        double[] present = strengths.of(lambdas);
        int at = 0;
        for (int a : penalties) {
            double[][] matrix = own(a).matrix();
            for (int i = 0; i < matrix.length; i++) {
                for (int j = 0; j < matrix.length; j++) {
                    bordered[at + i][at + j] +=
                            present[a] * matrix[i][j] * (i == j ? 1 + RestrictedLikelihood.JITTER : 1);
                }
                bordered[at + i][bordered.length - 1] -=
                        present[a] * own(a).roughness()[i].dot(system.point().roughness()[a]);
            }
            at += matrix.length;
        }
        return Cholesky.complement(bordered, at);
    }

    private void choose(int penalty, double[][] bordered) {
        int size = bordered.length - 1;
        Block block = new Block(
                own(penalty),
                system.point().roughness()[penalty],
                Matrices.of(size, i -> Arrays.copyOf(bordered[i], size)),
                Vectors.of(size, i -> bordered[i][size]));
        Trial present = block.at(strengths.of(penalty, lambdas[penalty]));
        double rest = loss - present.loss;
        double rank = criterion.prior.ranks()[penalty];
        double best = criterion.ofChange(loss) + present.logDeterminant - rank * Math.log(lambdas[penalty]);
        for (double rho = strengths.highest(penalty); rho > strengths.lowest(penalty); rho -= SPACING) {
            Trial trial = block.at(strengths.of(penalty, Math.exp(rho)));
            double value = criterion.ofChange(rest + trial.loss) + trial.logDeterminant - rank * rho;
            if (value < best - GAIN) {
                best = value;
                lambdas[penalty] = Math.exp(rho);
                loss = rest + trial.loss;
            }
        }
    }

    /** One block's parts of the criterion; the determinant is infinite if the block cannot be factored. */
    private record Trial(double loss, double logDeterminant) {}

    /** One penalty, with Eβ at the present point and its coordinates' information given the rest of the model. */
    private record Block(Coordinates.Penalised own, double[] roughness, double[][] information, double[] score) {
        Trial at(double strength) {
            double[][] hessian = Matrices.step(information, strength, own.matrix());
            double[] descent = new double[score.length];
            for (int j = 0; j < descent.length; j++) {
                hessian[j][j] += RestrictedLikelihood.JITTER * strength * own.matrix()[j][j];
                descent[j] = score[j] - strength * own.roughness()[j].dot(roughness);
            }
            Cholesky factor = Cholesky.overwriting(hessian);
            double[] step = factor.solve(descent);
            double[] after = Vectors.step(roughness, 1, SparseRow.combine(step, own.roughness(), roughness.length));
            return new Trial(
                    Vectors.dot(step, Matrices.times(information, step))
                            - 2 * Vectors.dot(step, score)
                            + strength * Vectors.dot(after, after),
                    factor.isWhole() ? factor.logDeterminant() : Double.POSITIVE_INFINITY);
        }
    }
}

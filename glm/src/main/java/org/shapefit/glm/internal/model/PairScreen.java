package org.shapefit.glm.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Levels;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.design.PairTerms;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.likelihood.Linearisation;
import org.shapefit.glm.internal.response.Working;
import org.shapefit.isotonic.internal.Sample;

/**
 * Ranks pairs of variables by what an interaction might gain, without fitting one (Lou and others, 2013). Each variable
 * is cut into bins, and the working residuals of a fit are summed on each pair's grid. A cut in each variable gives
 * four quadrants, and the pair's statistic is the greatest squared z of the interaction contrast between them.
 */
final class PairScreen {
    /** Enough bins to place a threshold in a tail of 6%. */
    private static final int BINS = 16;

    /** A quadrant needs this many observations for its mean residual to be near normal. */
    static final int LEAST_COUNT = 10;

    private final Frame rows;
    private final List<PairTerms.Variable> variables;
    private final double[] counts;

    /** Each variable's bin in each row. */
    private final int[][] bins;

    /** Two variables, with their statistic and the number of cuts that it is the greatest of. */
    record Ranked(PairTerms.Variable first, PairTerms.Variable second, double statistic, int cuts) {}

    /** The working scores, the working weights and the observations of some rows. */
    private static final class Sums {
        double score;
        double weight;
        double count;

        void add(double moreScore, double moreWeight, double moreCount) {
            score += moreScore;
            weight += moreWeight;
            count += moreCount;
        }
    }

    PairScreen(Frame rows, double[] counts, List<PairTerms.Variable> variables) {
        this.rows = rows;
        this.counts = counts;
        this.variables = variables;
        bins = variables.stream().map(this::bins).toArray(int[][]::new);
    }

    /** Returns a factor's levels, or bins of about equal counts that part no equal values. No bin is empty. */
    private int[] bins(PairTerms.Variable variable) {
        Levels levels = variable.levels();
        if (levels != null) {
            return levels.codes(rows);
        }
        int[] ranks = Sample.ranks(variable.expression().evaluate(rows));
        double[] sizes = new double[Arrays.stream(ranks).max().orElse(0) + 1];
        for (int row = 0; row < ranks.length; row++) {
            sizes[ranks[row]] += counts[row];
        }
        // A value goes to the equal part of the observations that holds its middle.
        double total = Vectors.sum(sizes);
        double[] parts = new double[sizes.length];
        double below = 0;
        for (int k = 0; k < sizes.length; k++) {
            parts[k] = Math.floor(BINS * (below + sizes[k] / 2) / total);
            below += sizes[k];
        }
        int[] ofValue = Sample.ranks(parts);
        return Arrays.stream(ranks).map(rank -> ofValue[rank]).toArray();
    }

    /** Returns every pair, the most promising first. */
    List<Ranked> rank(Estimate fit) {
        Linearisation about = fit.likelihood().linearised(fit.beta(), fit.lawOfErrors());
        double[] scores = new double[rows.size()];
        double[] weights = new double[rows.size()];
        for (int from = 0; from < rows.size(); from += Rows.BLOCK) {
            Working working = about.working(about.at(rows.block(from, Math.min(rows.size(), from + Rows.BLOCK))));
            System.arraycopy(working.scores(), 0, scores, from, working.scores().length);
            System.arraycopy(working.weights(), 0, weights, from, working.weights().length);
        }
        // Pearson's estimate. A row's score is the sum of those of its equal observations.
        double dispersion =
                Vectors.sum(Vectors.of(scores.length, i -> scores[i] * scores[i] / counts[i])) / Vectors.sum(weights);
        List<Ranked> pairs = new ArrayList<>();
        for (int first = 0; first < bins.length; first++) {
            Parallel.checkInterrupt();
            for (int second = first + 1; second < bins.length; second++) {
                pairs.add(ranked(first, second, scores, weights, dispersion));
            }
        }
        pairs.sort(Comparator.comparingDouble(pair -> -pair.statistic));
        return pairs;
    }

    private Ranked ranked(int first, int second, double[] scores, double[] weights, double dispersion) {
        Sums[][] grid = new Sums[BINS][BINS];
        Arrays.stream(grid).forEach(line -> Arrays.setAll(line, j -> new Sums()));
        for (int row = 0; row < rows.size(); row++) {
            grid[bins[first][row]][bins[second][row]].add(scores[row], weights[row], counts[row]);
        }
        double greatest = 0;
        int cuts = 0;
        for (int across = firstCut(first); across < BINS && fillsCells(first, second, grid); across++) {
            for (int down = firstCut(second); down < BINS; down++) {
                Sums[] quadrants = {new Sums(), new Sums(), new Sums(), new Sums()};
                for (int i = 0; i < BINS; i++) {
                    for (int j = 0; j < BINS; j++) {
                        Sums cell = grid[i][j];
                        quadrants[2 * side(first, i, across) + side(second, j, down)].add(
                                cell.score, cell.weight, cell.count);
                    }
                }
                if (Arrays.stream(quadrants).allMatch(sums -> sums.weight > 0 && sums.count >= LEAST_COUNT)) {
                    greatest = Math.max(greatest, contrast(quadrants) / dispersion);
                    cuts++;
                }
            }
        }
        return new Ranked(variables.get(first), variables.get(second), greatest, cuts);
    }

    /** Two factors get an unpenalised effect in each cell, so each cell needs rows. */
    private boolean fillsCells(int first, int second, Sums[][] grid) {
        Levels across = variables.get(first).levels();
        Levels down = variables.get(second).levels();
        return across == null
                || down == null
                || Arrays.stream(grid, 0, across.size())
                        .flatMap(line -> Arrays.stream(line, 0, down.size()))
                        .allMatch(cell -> cell.count >= LEAST_COUNT);
    }

    /** A factor of two levels has only one cut, since either level against the rest is the same. */
    private int firstCut(int variable) {
        Levels levels = variables.get(variable).levels();
        return levels != null && levels.size() > 2 ? 0 : 1;
    }

    /** A number is cut below a bin, and a factor between one level and the rest. */
    private int side(int variable, int bin, int cut) {
        return (variables.get(variable).levels() == null ? bin >= cut : bin == cut) ? 1 : 0;
    }

    /**
     * Returns the squared difference of differences between the mean residuals, over its variance at unit dispersion.
     */
    private static double contrast(Sums[] quadrants) {
        double[] means = Vectors.of(4, q -> quadrants[q].score / quadrants[q].weight);
        return Math.pow((means[0] + means[3]) - (means[1] + means[2]), 2)
                / Vectors.sum(Vectors.of(4, q -> 1 / quadrants[q].weight));
    }
}

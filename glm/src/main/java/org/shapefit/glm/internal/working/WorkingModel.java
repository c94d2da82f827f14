package org.shapefit.glm.internal.working;

import java.io.Serializable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.basis.SparseDesign;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Pass;
import org.shapefit.glm.internal.terms.Predictor;

/**
 * All that the fitter learns from a pass over some rows: near the present β, the objective is about objective − 2
 * score'δ + δ' gram δ. The models of separate rows add. Only a pass changes one.
 */
public final class WorkingModel implements Serializable {
    private static final long serialVersionUID = 1L;

    /** X'WX; during a pass, only its upper triangle. */
    final double[][] gram;

    final double[] score;
    final Edges edges;

    /**
     * If the sums are not on the basis columns: for each column, its part in each of the directions that they are on.
     */
    private double @Nullable [][] loadings;

    double objective;
    double deviance;
    double pearson;
    double weight;
    double rounding;
    double move;
    double escape;
    double finest = Double.POSITIVE_INFINITY;

    WorkingModel(int size) {
        this(new double[size][size], new double[size], new Edges());
    }

    private WorkingModel(double[][] gram, double[] score, Edges edges) {
        this.gram = gram;
        this.score = score;
        this.edges = edges;
    }

    /** A pass that yields a working model. */
    interface Source extends Pass<WorkingModel> {
        Predictor predictor();

        @Override
        default WorkingModel empty() {
            return new WorkingModel(predictor().size());
        }

        @Override
        default WorkingModel merge(WorkingModel first, WorkingModel second) {
            for (int i = 0; i < first.score.length; i++) {
                Vectors.addScaled(first.gram[i], 1, second.gram[i], i, first.score.length);
            }
            Vectors.addScaled(first.score, 1, second.score);
            first.edges.add(second.edges, first);
            return first.addSums(second);
        }
    }

    /** The same pass with its sums taken along other directions. */
    record Along(Source pass, double[][] loadings) implements Source {
        @Override
        public Predictor predictor() {
            return pass.predictor();
        }

        @Override
        public WorkingModel empty() {
            return along(loadings);
        }

        @Override
        public WorkingModel add(WorkingModel model, Frame block) {
            return pass.add(model, block);
        }
    }

    private WorkingModel addSums(WorkingModel other) {
        objective += other.objective;
        deviance += other.deviance;
        pearson += other.pearson;
        weight += other.weight;
        rounding += other.rounding;
        move = Math.max(move, other.move);
        escape = Math.max(escape, other.escape);
        finest = Math.min(finest, other.finest);
        return this;
    }

    /** Returns an empty model on other directions than the basis columns. */
    static WorkingModel along(double[][] loadings) {
        WorkingModel model = new WorkingModel(loadings[0].length);
        model.loadings = loadings;
        return model;
    }

    /** Adds a block's weights and scores. */
    void add(SparseDesign design, double[] weights, double[] scores) {
        if (loadings == null) {
            design.accumulate(weights, scores, gram, score);
        } else {
            IntStream.range(0, weights.length).forEach(i -> addRow(design.row(i), weights[i], scores[i]));
        }
    }

    /** Adds one row's weight and score. */
    void addRow(SparseRow given, double rowWeight, double rowScore) {
        double[][] columns = loadings;
        SparseRow row = columns == null
                ? given
                : SparseRow.of(Matrices.combine(
                        given.value(), Matrices.of(given.size(), k -> columns[given.index()[k]]), score.length));
        row.addTo(score, rowScore);
        for (int k = 0; k < row.size(); k++) {
            row.addTo(gram[row.index()[k]], rowWeight * row.value()[k]);
        }
    }

    /** Returns the model after a step so short that this one is exact to rounding along it. */
    public WorkingModel after(double[] step) {
        double[] change = Matrices.times(gram, step);
        double fall = 2 * Vectors.dot(step, score) - Vectors.dot(step, change);
        WorkingModel moved = new WorkingModel(gram, Vectors.minus(score, change), edges).addSums(this);
        moved.objective = Math.max(0, objective - fall);
        moved.deviance = Math.max(0, deviance - fall);
        return moved;
    }

    /** Says whether every mean is in range and every sum finite. */
    public boolean isFinite() {
        return edges.strays().isEmpty()
                && Double.isFinite(objective + Vectors.largest(score) + Vectors.largest(Matrices.diagonal(gram)));
    }

    /** Returns X' times the rows' scores. */
    public double[] score() {
        return score;
    }

    /** Returns X'WX. */
    public double[][] gram() {
        return gram;
    }

    /** Returns the rows at, or beyond, the edge of the range of η. */
    public Edges edges() {
        return edges;
    }

    /** Returns what the steps minimise, without the penalty. */
    public double objective() {
        return objective;
    }

    /** Returns the deviance, or the loss. */
    public double deviance() {
        return deviance;
    }

    /** Returns Pearson's statistic. */
    public double pearson() {
        return pearson;
    }

    /** Returns the sum of the working weights. */
    public double weight() {
        return weight;
    }

    /** Returns the error in the objective that comes from rounding η. */
    public double rounding() {
        return rounding;
    }

    /** Returns the most that the step to this point moved a row that is not at a limit, in the row's own unit. */
    public double move() {
        return move;
    }

    /** Returns the most that it moved a row which is at a limit further towards it. */
    public double escape() {
        return escape;
    }

    /** Returns the smallest of the rows' units. */
    public double finestUnit() {
        return finest;
    }
}

package org.shapefit.glm.internal.likelihood;

import java.io.Serializable;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.groups.Marginal;

/**
 * All that the fitter learns from a pass over some rows: near the present β, the objective is about objective − 2
 * score'δ + δ' gram δ. The models of separate rows add. Only a pass changes one.
 */
public final class WorkingModel implements Serializable {
    final CrossProducts products;
    final Edges edges;

    /** These two are set when the pass has finished. */
    double[] score = new double[0];

    private double[] diagonal = score;

    double objective;
    double deviance;
    double pearson;
    double weight;
    double rounding;
    double move;
    double escape;
    double finest = Double.POSITIVE_INFINITY;
    double lag;

    /** Set if the random effects are integrated out, with whether X'WX then gives the whole information. */
    transient @Nullable Marginal marginal;

    boolean exact;

    WorkingModel(CrossProducts products, Edges edges) {
        this.products = products;
        this.edges = edges;
    }

    /** Adds the sums of other rows. */
    WorkingModel merge(WorkingModel other) {
        products.add(other.products);
        edges.add(other.edges, this);
        return addSums(other);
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

    /** Ends the pass. */
    WorkingModel finish() {
        score = products.finish();
        diagonal = products.diagonal();
        return this;
    }

    /** Returns the model with other finished products and another score. */
    WorkingModel with(CrossProducts other, double[] otherScore) {
        WorkingModel changed = new WorkingModel(other, edges).addSums(this);
        changed.marginal = marginal;
        changed.score = otherScore;
        changed.diagonal = other.diagonal();
        return changed;
    }

    /** Returns the model with a multiple of another's X'WX, which must be dense unless that is 1. */
    WorkingModel withProductsOf(WorkingModel lender, double multiple) {
        CrossProducts lent = multiple == 1
                ? lender.products
                : new DenseProducts(Matrices.scaled(multiple, lender.denseGram()), score, null);
        WorkingModel changed = new WorkingModel(lent, edges).addSums(this);
        changed.score = score;
        changed.diagonal = Vectors.scaled(multiple, lender.diagonal);
        return changed;
    }

    /** Returns the model after a step so short that this one is exact to rounding along it. */
    public WorkingModel after(double[] step) {
        double[] change = times(step);
        double fall = 2 * Vectors.dot(step, score) - Vectors.dot(step, change);
        WorkingModel moved = new WorkingModel(products, edges).addSums(this);
        moved.score = Vectors.minus(score, change);
        moved.diagonal = diagonal;
        moved.marginal = marginal;
        moved.exact = exact;
        moved.lag = lag;
        // Rounding must not take a deviance below zero, but minus a log-likelihood may lie there.
        moved.objective = Math.max(Math.min(0, objective), objective - fall);
        moved.deviance = Math.max(Math.min(0, deviance), deviance - fall);
        return moved;
    }

    /** Returns the model with a penalty in its objective, given that one's rounding and the score of their sum. */
    public WorkingModel penalised(double penalty, double penaltyRounding, double[] otherScore) {
        WorkingModel changed = with(products, otherScore);
        changed.diagonal = diagonal;
        changed.objective += penalty;
        changed.rounding += penaltyRounding;
        return changed;
    }

    /** Says whether every mean is in range and every sum finite. */
    public boolean isFinite() {
        return edges.outOfRange().isEmpty()
                && Double.isFinite(objective + Vectors.largest(score) + Vectors.largest(diagonal));
    }

    /**
     * Returns the integrated likelihood that it stands for, if any. Its objective is then that likelihood's, and with
     * the groups' prior added and their effects eliminated it has that likelihood's score and information.
     */
    public Optional<Marginal> marginal() {
        return Optional.ofNullable(marginal);
    }

    /** Says whether that information is exact, and not the mode's own. */
    public boolean isExact() {
        return exact;
    }

    /** Returns X' times the rows' scores. */
    public double[] score() {
        return score;
    }

    /** Returns X'WX times a vector. */
    public double[] times(double[] x) {
        return products.times(x);
    }

    /** Returns the diagonal of X'WX. */
    public double[] diagonal() {
        return diagonal;
    }

    /** Returns X'WX, if it is stored whole. */
    public double[][] denseGram() {
        return ((DenseProducts) products).gram();
    }

    /** Returns X'WX as it is stored. Two working models with the same one need only one factorisation. */
    public CrossProducts products() {
        return products;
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

    /**
     * Returns the most that it moved a row which is at a limit further towards it; infinite if the information itself
     * shows separation.
     */
    public double escape() {
        return escape;
    }

    /** Returns how far the rows have moved since X'WX was summed; infinite if it is the opening model's. */
    public double lag() {
        return lag;
    }

    /** Returns the smallest of the rows' units. */
    public double finestUnit() {
        return finest;
    }
}

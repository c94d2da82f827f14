package org.shapefit.glm.internal.likelihood;

import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.basis.SparseDesign;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Pass;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.response.Observations;
import org.shapefit.glm.internal.response.Outcome;
import org.shapefit.glm.internal.response.Working;
import org.shapefit.glm.internal.terms.Predictor;

/**
 * The pass that gives the working model at some coefficients, and measures the step that led there.
 *
 * <p>A row's move is measured in its own <em>unit</em>: 1 under a link that is free of units, and otherwise the spread
 * of the responses, or the row's distance from an edge that it must keep from. A mean of 10⁻²⁰ is so found as exactly
 * as one of 100. A unit is never finer than rounding allows.
 *
 * @param step the change in β that led here, if there was one
 * @param damping as for {@link Working}
 * @param hidden the deviance of a row that rounding hides from the steps; 0 unless the Hessian has become singular
 * @param bound on |x'β|
 * @param leverages at β, under Firth's penalty
 */
record WorkingPass(
        Designs designs,
        Outcome outcome,
        Law law,
        NullModel base,
        double[] beta,
        double @Nullable [] step,
        double damping,
        double hidden,
        double bound,
        @Nullable Leverages leverages)
        implements Pass.Adder<WorkingModel> {
    /** The least unit, in shares of the terms of η: some tens of roundings must count as no move at all. */
    private static final double FINEST_UNIT = 1e-6;

    /** Beyond this size a unitless η is deep in a tail, and its moves count on a logarithmic scale. */
    private static final double TAIL = 30;

    /** A row may lie this share of the null model's η beyond an edge, as one that is constrained to it does. */
    private static final double ON_EDGE = 1e-12;

    /** A distance from an edge below this share of the terms of η has under three digits left. */
    private static final double NEAREST = 1e-13;

    /** An inverse mean this small a share of the null model's and of its own terms stands for an infinite mean. */
    private static final double AS_INFINITE = 1e-11;

    /** A row within {@link #NEAR} of an edge keeps at most this many times the information that it has there. */
    private static final double HEAVY = 1e3;

    /** A row is near an edge within this share of the terms of its η, where its weight starts to swamp X'WX. */
    private static final double NEAR = 1e-3;

    @Override
    public void accept(WorkingModel model, Frame block) {
        Predictor predictor = designs.predictor();
        SparseDesign design = designs.of(block);
        Observations rows = outcome.read(block);
        double[] offset = predictor.offset(block);
        double[] eta = design.addProduct(beta, offset.clone());
        double[] moves = step == null ? new double[eta.length] : design.times(step);
        Working working = new Working(eta.length, damping, base.information());
        double unit = law.unit(base.spread());
        if (law.isBounded() || law.hasPole()) {
            double[] sizes = Vectors.of(eta.length, i -> design.absoluteProduct(i, beta) + Math.abs(offset[i]));
            for (int i = 0; i < eta.length; i++) {
                boolean relative = law.hasPole()
                        || confine(model.edges, design, i, rows.y()[i], offset[i], eta, moves[i], sizes[i]);
                double floor = FINEST_UNIT * sizes[i] + Double.MIN_NORMAL;
                double own = floor
                        + (relative ? relativeUnit(eta[i]) : law.hasUnitlessLink() ? 1 : unit + Math.abs(base.eta()));
                model.finest = Math.min(model.finest, own);
                double larger = relative ? Math.max(own, floor + relativeUnit(eta[i] - moves[i])) : own;
                measure(model, rows, i, eta[i], moves[i], larger);
            }
            law.evaluate(rows, eta, working);
            for (int i = 0; i < eta.length; i++) {
                model.rounding += Vectors.EPSILON * sizes[i] * Math.abs(working.scores()[i]);
                setApartIfHeavy(model, design, i, rows.y()[i], eta[i], sizes[i], working);
            }
        } else {
            double size = bound + Vectors.largest(offset);
            double coarsened = unit + FINEST_UNIT * size + Double.MIN_NORMAL;
            law.evaluate(rows, eta, working);
            if (leverages != null) {
                leverages.addTo(working, law, design, rows, eta);
            }
            OwnCoefficients.add(predictor, working, design, step, moves, model);
            model.finest = Math.min(model.finest, coarsened);
            double scores = 0;
            for (int i = 0; i < eta.length; i++) {
                scores += Math.abs(working.scores()[i]);
                if (Math.abs(moves[i]) > model.move * coarsened) {
                    measure(model, rows, i, eta[i], moves[i], coarsened);
                }
            }
            model.rounding += Vectors.EPSILON * size * scores;
        }
        model.products.add(design, working.weights(), working.scores());
        model.objective += working.objective();
        model.deviance += working.deviance();
        model.pearson += working.pearson();
        model.weight += Vectors.sum(working.weights());
    }

    private void measure(WorkingModel model, Observations rows, int i, double eta, double change, double plainUnit) {
        boolean deep = law.hasUnitlessLink() && Math.max(Math.abs(eta), Math.abs(eta - change)) > TAIL;
        double move = deep ? compressed(eta) - compressed(eta - change) : change;
        // The rounding that coarsens a unit is compressed with η, or a leap to a vast η would pass for no move at all.
        double unit = deep && plainUnit > 1 ? 1 + (plainUnit - 1) * Math.min(1, TAIL / Math.abs(eta)) : plainUnit;
        if (law.isAtLimit(rows, i, eta, base.information(), hidden)) {
            model.escape = Math.max(model.escape, law.limitSide(rows, i) * move / unit);
        } else {
            model.move = Math.max(model.move, Math.abs(move) / unit);
        }
    }

    private static double compressed(double eta) {
        return Math.abs(eta) <= TAIL ? eta : Math.copySign(TAIL * (1 + Math.log(Math.abs(eta) / TAIL)), eta);
    }

    private int nearerSide(double eta) {
        return eta - law.least() < law.greatest() - eta ? 1 : -1;
    }

    private double edge(int side) {
        return side > 0 ? law.least() : law.greatest();
    }

    /** Notes a row that is out of range, puts its η on the edge, and says whether it must keep from the nearer edge. */
    private boolean confine(
            Edges edges, SparseDesign design, int i, double y, double offset, double[] eta, double move, double size) {
        int side = nearerSide(eta[i]);
        double inside = side * (eta[i] - edge(side));
        double before = inside - side * move;
        boolean excluded = law.excludes(y, edge(side));
        double typical = law.unit(base.spread()) + Math.abs(base.eta());
        double rest = !excluded ? 0 : law.mayRestAtInfinity() ? AS_INFINITE * (base.eta() + size) : Double.NaN;
        if (excluded ? inside <= (rest > 0 ? rest / 100 : NEAREST / 10 * size) : inside < -ON_EDGE * (typical + size)) {
            edges.limitShare(inside < 0 && before > 0 ? before / (before - inside) : 0.5);
            if (edges.wants(-inside)) {
                edges.add(new Edges.OutOfRange(design.row(i), offset, side, excluded, rest, -inside));
            }
        }
        eta[i] = law.clip(eta[i]);
        return excluded;
    }

    private double relativeUnit(double eta) {
        double distance = Math.abs(eta - (law.hasPole() ? 0 : edge(nearerSide(eta))));
        return law.hasUnitlessLink() ? Math.min(1, distance) : distance;
    }

    private void setApartIfHeavy(
            WorkingModel model, SparseDesign design, int i, double y, double eta, double size, Working working) {
        int side = nearerSide(eta);
        double inside = side * (eta - edge(side));
        // Under a logarithm a row one unit from the edge is not near it, however large the terms that cancel in η.
        double near = law.hasUnitlessLink() ? Math.min(1, NEAR * size) : NEAR * size;
        if (inside > 0 && inside < near && law.excludes(y, edge(side))) {
            double kept = HEAVY * law.information(law.clip(edge(side) + side * near)) / law.information(eta);
            if (kept < 1) {
                double weight = working.weights()[i];
                model.edges.add(
                        new Edges.HeavyRow(
                                design.row(i), (1 - kept) * weight, working.scores()[i], side, inside, NEAREST * size),
                        model);
                working.weights()[i] = kept * weight;
                working.scores()[i] = 0;
            }
        }
    }

    /** Returns the same pass under Firth's penalty. */
    WorkingPass with(Leverages own) {
        return new WorkingPass(designs, outcome, law, base, beta, step, damping, hidden, bound, own);
    }
}

package org.shapefit.core.em;

import java.util.function.Function;
import org.shapefit.core.Constraints;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * Runs an EM or MM algorithm, with acceleration and linear restrictions. Immutable.
 *
 * <pre>{@code
 * Maximum best = Em.of(model).subjectTo(Constraints.equalTo(rows, values)).fit(start);
 * double[] errors = best.standardErrors();
 * }</pre>
 */
public final class Em extends Maximiser<Em> {
    /** The restricted M-steps of Kim and Taylor (1995). Both halve their step until the objective rises. */
    public enum RestrictedStep {
        /**
         * Algorithm (I): maximise the {@link Surrogate} under the restrictions by Newton's method. A model that shows
         * only a curvature gets one such step, and one that shows nothing gets a Newton step on its objective.
         */
        NEWTON,
        /**
         * Algorithm (II): project the unrestricted update, in the metric of the {@link CompleteInformation}. As
         * printed, with the observed curvature, it stops short; so if the projected score is not zero at its end, (I)
         * finishes.
         */
        PROJECTION
    }

    private static final int MOST_INNER_STEPS = 20;

    private static final int MOST_PROJECTIONS = 30;

    /**
     * The complete data degenerate on an edge of the domain, so EM only creeps there. After this many steps, Newton's
     * method finishes.
     */
    private static final int STEPS_BEFORE_NEWTON = 300;

    private final MonotoneMap model;
    private final Acceleration acceleration;
    private final RestrictedStep restricted;

    private Em(
            MonotoneMap model,
            Acceleration acceleration,
            RestrictedStep restricted,
            Constraints constraints,
            Driver.Control control) {
        super(constraints, control);
        this.model = model;
        this.acceleration = acceleration;
        this.restricted = restricted;
    }

    /** Returns the algorithm for a model, accelerated by SQUAREM. */
    public static Em of(MonotoneMap model) {
        return new Em(
                model,
                Acceleration.squarem(),
                RestrictedStep.PROJECTION,
                Constraints.none(1),
                Driver.Control.of(model));
    }

    /** Chooses the acceleration. */
    public Em withAcceleration(Acceleration chosen) {
        return new Em(model, chosen, restricted, constraints, control);
    }

    /** Chooses the M-step under restrictions; the default is {@link RestrictedStep#PROJECTION}. */
    public Em withRestrictedStep(RestrictedStep chosen) {
        return new Em(model, acceleration, chosen, constraints, control);
    }

    @Override
    Em with(Constraints newConstraints, Driver.Control newControl) {
        return new Em(model, acceleration, restricted, newConstraints, newControl);
    }

    @Override
    public Maximum fit(double... start) {

        double[] first = checked(model, start);
        Constraints own = Declared.constraints(model);
        if (constraints.size() == 0) {
            Maximum plain = run(first, own, true);
            if (Restrictions.nearlyHold(own, plain.lastPoint())) {
                return plain;
            }
            // The update does not keep the model's own constraints, so they must be imposed like any others.
        }
        return run(first, constraints.and(own), false);
    }

    private Maximum run(double[] first, Constraints held, boolean plain) {
        Function<double[], double[][]> observed = theta -> Derivatives.information(model, theta);
        Constraints edges = plain ? model.edges() : Restrictions.edges(model, first);
        Constraints all = held.and(edges);
        boolean edged = edges.size() > 0;
        int allowed = edged ? Math.min(control.maxIterations(), STEPS_BEFORE_NEWTON) : control.maxIterations();
        boolean known = Derivatives.hasCurvature(model);
        Function<double[], double[][]> metric = known ? Derivatives.complete(model) : observed;
        Driver driver = new Driver(
                model, held, control, value -> value, Restrictions.reach(model, edged ? observed : metric, all, first));
        boolean sound;
        if (plain) {
            sound = driver.run(model, acceleration, allowed);
        } else {
            // A projected update need not point uphill, and then it crawls; so it only prepares for Newton's steps.
            sound = (restricted == RestrictedStep.NEWTON
                            || !known
                            || driver.run(projection(metric, held), acceleration, Math.min(allowed, MOST_PROJECTIONS))
                            || driver.isExhausted())
                    && driver.run(newton(known ? Derivatives.curvature(model) : observed, held), acceleration, allowed);
        }
        // The restricted steps rest on the complete data, so near an edge they may fail with no fault in the model.
        if (edged
                && (sound
                        || !plain
                        || driver.isExhausted()
                        || Restrictions.binding(edges, driver.theta()).length > 0)) {
            driver.run(AscentMap.newton(model, observed, all), Acceleration.none());
        }
        driver.probe(plain && !edged ? model::update : point -> point);
        return driver.result(observed, true);
    }

    private MonotoneMap projection(Function<double[], double[][]> metric, Constraints held) {
        return new AscentMap(model, theta -> {
            double[][] information = AscentMap.definite(metric.apply(theta));
            return AscentMap.step(
                    theta,
                    information,
                    Matrices.times(information, Vectors.minus(model.update(theta.clone()), theta)),
                    held);
        });
    }

    private MonotoneMap newton(Function<double[], double[][]> curvature, Constraints held) {
        if (!(model instanceof Surrogate own)) {
            return AscentMap.newton(model, curvature, held);
        }
        return new AscentMap(model, anchor -> {
            Objective q = Derivatives.surrogate(model, own, anchor);
            MonotoneMap inner = AscentMap.newton(q, theta -> Derivatives.information(q, theta), held);
            double[] theta = anchor;
            double firstGain = 0;
            for (int step = 0; step < MOST_INNER_STEPS && Double.isFinite(Derivatives.value(q, theta)); step++) {
                double[] next = inner.update(theta);
                double gain = Derivatives.value(q, next) - q.value(theta.clone());
                firstGain = Math.max(firstGain, gain);
                theta = next;
                if (!(gain > 1e-6 * firstGain)) {
                    break;
                }
            }
            return Vectors.minus(theta, anchor);
        });
    }
}

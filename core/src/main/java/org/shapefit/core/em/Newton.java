package org.shapefit.core.em;

import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.shapefit.core.Constraints;

/**
 * Newton's method or Fisher scoring, under linear equalities (Kim and Taylor's R1 to R4) and inequalities. Each step
 * solves a quadratic program and is halved until the objective rises. Immutable.
 */
public final class Newton extends Maximiser<Newton> {
    private final Objective model;
    private final Function<double[], double[][]> information;

    private Newton(
            Objective model,
            Function<double[], double[][]> information,
            Constraints constraints,
            Driver.Control control) {
        super(constraints, control);
        this.model = model;
        this.information = information;
    }

    /** Returns Newton's method. Where the objective is not concave, the information is made definite. */
    public static Newton of(Objective model) {
        return scoring(model, theta -> Derivatives.information(model, theta));
    }

    /** Returns Fisher scoring, with a function that gives the expected information. */
    public static Newton scoring(Objective model, Function<double[], double[][]> expected) {
        return new Newton(
                model,
                theta -> Derivatives.square("the information", expected.apply(theta.clone()), theta.length),
                Constraints.none(1),
                Driver.Control.of(model));
    }

    @Override
    Newton with(Constraints newConstraints, Driver.Control newControl) {
        return new Newton(model, information, newConstraints, newControl);
    }

    @Override
    public Maximum fit(double... start) {
        return run(value -> value, start).result(information, true);
    }

    Driver run(DoubleUnaryOperator shown, double[] start) {

        Constraints held = constraints.and(Declared.constraints(model));
        Constraints all = held.and(model.edges());
        Driver driver = new Driver(
                model, held, control, shown, Restrictions.reach(model, information, all, checked(model, start)));
        driver.run(AscentMap.newton(model, information, all), Acceleration.none());
        driver.probe(point -> point);
        return driver;
    }
}

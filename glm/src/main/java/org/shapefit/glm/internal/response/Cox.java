package org.shapefit.glm.internal.response;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Censored;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Moments;
import org.shapefit.glm.internal.data.Survival;
import org.shapefit.glm.internal.data.Tree;
import org.shapefit.glm.internal.spi.Target;

/** Cox's (1972) proportional hazards: η is the log of a row's hazard over that of the average row in its stratum. */
public final class Cox extends PartialLaw {
    private final boolean efron;

    /** Null until it has met a formula. */
    private final @Nullable Survival times;

    /** Null until it has been fitted. */
    private final @Nullable Baseline baseline;

    private Cox(boolean efron, @Nullable Survival times, List<String> strata, @Nullable Baseline baseline) {
        super(efron ? "cox" : "cox(breslow)", strata);
        this.efron = efron;
        this.times = times;
        this.baseline = baseline;
    }

    /** Returns the law with Efron's (1977) treatment of tied times, or else Breslow's (1974). */
    public static Cox of(boolean efron) {
        return new Cox(efron, null, List.of(), null);
    }

    /** Returns the times of the formula that it has met. */
    public Survival times() {
        return Objects.requireNonNull(times);
    }

    /** Times without {@code Surv} all end in an event. */
    private Survival survival(Expression given) {
        Checks.require(
                given instanceof Survival || !(given instanceof Censored),
                "the cox family takes no left or interval censoring, since it needs the order of the events; use the family weibull or lognormal");
        return given instanceof Survival own ? own : new Survival(super.response(given), new Expression.Constant(1));
    }

    @Override
    public Expression response(Expression given) {
        return survival(given).event();
    }

    @Override
    public Law withSets(Expression response, List<String> columns) {
        return new Cox(efron, survival(response), columns, baseline);
    }

    /** Returns the law with the cumulative hazards of some fitted rows. */
    public Cox fitted(Frame rows, Observations observed, double[] eta) {
        return new Cox(
                efron,
                times,
                strata,
                Baseline.of(
                        strata, rows, riskSets(rows, observed), times().time().evaluate(rows), eta));
    }

    /** Returns the cumulative hazards, or refuses a model that has none. */
    public Baseline baseline() {
        if (baseline == null) {
            throw new IllegalArgumentException(
                    "this model of the cox family keeps no baseline hazard, so it predicts only hazard ratios");
        }
        return baseline;
    }

    @Override
    public void save(Fields model) {
        model.put("baseline", baseline == null ? null : baseline.save());
    }

    @Override
    public Law restored(Tree model) {
        return model.has("baseline")
                ? new Cox(efron, times, strata, Baseline.read(strata, model.get("baseline")))
                : this;
    }

    @Override
    public Target survival(double time) {
        throw new IllegalArgumentException(
                "the survival of a cox model has no band from the model alone and no average over groups; for a band, call Bands.ofSurvival with the fit");
    }

    @Override
    public Target timeQuantile(double level) {
        throw new IllegalArgumentException("a quantile of a cox model has no band and no average over groups");
    }

    RiskSets riskSets(Frame rows, Observations observed) {
        return new RiskSets(members(rows), times().entries(rows), times().time().evaluate(rows), observed, efron);
    }

    @Override
    public Optional<Comparisons> comparisons(Frame rows, Observations observed) {
        return Optional.of(riskSets(rows, observed));
    }

    @Override
    public @Nullable String fault(double y) {
        return y == 0 || y == 1
                ? null
                : "an event must be 1, and a censored time 0; for another coding write Surv(time, status == "
                        + Spelling.exact(y) + ")";
    }

    @Override
    String lack() {
        return "has no event at which another row is at risk";
    }

    @Override
    public double expected(double eta) {
        return Math.exp(eta);
    }

    @Override
    public double variance(double eta) {
        return Math.exp(eta);
    }

    /** It is that of a Poisson count, whose root is the usual deviance residual. */
    @Override
    public double deviance(double y, double eta) {
        return 2 * (Math.exp(eta) - y * (1 + eta));
    }

    @Override
    public int limitSide(double y) {
        return y == 0 ? -1 : 0;
    }

    @Override
    public double events(Moments moments) {
        return moments.mean() * (double) moments.count();
    }

    @Override
    public String ratio() {
        return "Hazard ratio";
    }

    @Override
    public String meaning() {
        return "log hazard ratio";
    }
}

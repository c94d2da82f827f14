package org.shapefit.glm.internal.response;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.glm.Link;
import org.shapefit.glm.internal.data.Expression;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Moments;

/**
 * Logistic regression given the number of cases in each matched set: η is the log of a row's odds over the average
 * row's.
 */
public final class Conditional extends PartialLaw {
    private Conditional(List<String> strata) {
        super("conditional", strata);
    }

    /** Returns the law before it has met a formula. */
    public static Conditional of() {
        return new Conditional(List.of());
    }

    @Override
    public Law withSets(Expression response, List<String> columns) {
        Checks.require(
                !columns.isEmpty(),
                "the conditional family needs the matched sets, as in case ~ exposure + strata(set)");
        return new Conditional(columns);
    }

    @Override
    public Optional<Comparisons> comparisons(Frame rows, Observations observed) {
        return Optional.of(new MatchedSets(members(rows), observed));
    }

    @Override
    public boolean hasMatchedSets() {
        return true;
    }

    @Override
    public @Nullable String fault(double y) {
        return y == 0 || y == 1 ? null : "a case must be 1, and a control 0";
    }

    @Override
    String lack() {
        return "has only cases or only controls";
    }

    @Override
    public double expected(double eta) {
        return Link.LOGIT.mean(eta);
    }

    @Override
    public double variance(double eta) {
        return expected(eta) * expected(-eta);
    }

    @Override
    public double deviance(double y, double eta) {
        return 2 * MatchedSets.softPlus(y == 0 ? eta : -eta);
    }

    @Override
    public int limitSide(double y) {
        return y == 0 ? -1 : 1;
    }

    @Override
    public double events(Moments moments) {
        return Math.min(moments.mean(), 1 - moments.mean()) * (double) moments.count();
    }

    @Override
    public String ratio() {
        return "Odds ratio";
    }

    @Override
    public String meaning() {
        return "log odds ratio";
    }
}

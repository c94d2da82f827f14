package org.shapefit.glm.internal.fit;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.shapefit.glm.internal.likelihood.Leverages;
import org.shapefit.glm.internal.likelihood.Likelihood;
import org.shapefit.glm.internal.likelihood.WorkingModel;
import org.shapefit.glm.internal.response.Law;
import org.shapefit.glm.internal.response.Working;
import org.shapefit.glm.internal.system.Expansion;
import org.shapefit.glm.internal.system.FreeSpace;
import org.shapefit.glm.internal.system.Posterior;
import org.shapefit.glm.internal.system.Problem;

/**
 * Firth's penalty, which is Jeffreys's prior: the deviance less the log determinant of the expected information. The
 * maximum is then finite under any separation (Kosmidis and Firth, 2021). The information is that of the whole design
 * with its roughness penalties, whatever the constraints, so fits under different constraints have one objective.
 */
final class Jeffreys implements ExtraPenalty {
    private final Problem problem;
    private final FreeSpace whole;

    Jeffreys(Problem problem) {
        this.problem = problem;
        whole = problem.under(List.of());
    }

    @Override
    public WorkingModel at(double[] beta, double @Nullable [] step, Law law, double damping, double[] strengths) {
        Likelihood likelihood = problem.likelihood();
        WorkingModel expected = likelihood.at(beta, step, law, Working.EXPECTED, 0);
        if (!expected.isFinite() || expected.move() > StepControl.LONGEST) {
            // The step will be cut whatever the penalty is.
            return expected;
        }
        Expansion expansion = whole.at(problem.origin(), expected, problem.groups());
        Posterior posterior = new Posterior(expansion.forErrors(Map.of(), List.of()), strengths, List.of());
        WorkingModel model = likelihood.at(beta, step, law, damping, new Leverages(posterior.covariance(1)));
        return model.penalised(-posterior.logDeterminant(), posterior.logDeterminantRounding(), model.score());
    }
}

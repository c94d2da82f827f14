package org.shapefit.io;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.shapefit.glm.Combination;
import org.shapefit.glm.Constraint;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Table;
import org.shapefit.inference.Bands;
import org.shapefit.inference.Bootstrap;
import org.shapefit.inference.ConstrainedTest;
import org.shapefit.inference.CrossValidation;
import org.shapefit.inference.Evaluation;
import org.shapefit.inference.Goric;
import org.shapefit.inference.InformationCriterion;
import org.shapefit.inference.Interval;
import org.shapefit.inference.Inverse;
import org.shapefit.inference.ModelSearch;
import org.shapefit.inference.Profile;
import org.shapefit.inference.TestReport;
import org.shapefit.inference.TestResult;

/** What can be asked of a fitted model, each giving the numbers that two fits of the same data must share. */
enum FitCall implements Feature {
    TEST(
            "a test of a term",
            "test",
            on -> pValues(ConstrainedTest.create()
                    .withProjections(1000)
                    .ofTerm(on.fit(), on.model().termInX()))),
    SIMULATED(
            "a simulated null",
            "simulated null|drawn|no test",
            on -> pValues(ConstrainedTest.create().withSimulatedNull(19).of(on.fit(), "g[c] >= 0"))),
    PROFILE(
            "a profile",
            "profile",
            on -> ends(Profile.ofCoefficient(on.fit(), "g[c]").interval(0.9))),
    INVERSE("an inverse", "inverse", FitCall::inverse),
    BOOTSTRAP("the default bootstrap", "resample|bootstrap", on -> bootstrap(Bootstrap.create(), on)),
    CASES("the case bootstrap", "as cases|bootstrap", on -> bootstrap(Bootstrap.cases(), on)),
    RESIDUAL("the residual bootstrap", "resampled|bootstrap", on -> bootstrap(Bootstrap.residual(), on)),
    WILD("the wild bootstrap", "resampled|bootstrap", on -> bootstrap(Bootstrap.wild(), on)),
    PARAMETRIC("the parametric bootstrap", "drawn|bootstrap", on -> bootstrap(Bootstrap.parametric(), on)),
    PREDICTION(
            "a prediction band",
            "prediction interval|bands",
            on -> Bands.of(on.fit().model())
                    .prediction(ContractData.grid(), 0.9)
                    .upper()),
    FOLDS(
            "cross-validation",
            "fold",
            on -> figures(CrossValidation.of(on.glm()).withFolds(3).run(on.table()))),
    SEARCH(
            "a search by log loss",
            "log loss",
            on -> ModelSearch.of(on.glm()).withLogLoss(4).run(on.table()).scores()),
    BIC("AIC and BIC", "BIC", on -> new double[] {InformationCriterion.BIC.of(on.fit())}),
    GORIC(
            "GORIC",
            "GORIC",
            on -> Goric.of(on.fit(), List.of(Constraint.parse("g[c] >= 0"))).scores()),
    GORICA(
            "GORICA",
            "GORIC",
            on -> Goric.approximate(on.fit(), List.of(Constraint.parse("g[c] >= 0")))
                    .scores());

    final Function<Fitted, double[]> apply;
    private final String label;
    private final String words;

    record Fitted(ContractModel model, Glm glm, Table table, GlmFit fit) {}

    FitCall(String label, String words, Function<Fitted, double[]> apply) {
        this.label = label;
        this.words = words;
        this.apply = apply;
    }

    @Override
    public String label() {
        return label;
    }

    @Override
    public String words() {
        return words;
    }

    private static double[] pValues(TestReport report) {
        return Stream.of(report.typeA(), report.typeB(), report.equality())
                .flatMap(Optional::stream)
                .mapToDouble(TestResult::pValue)
                .toArray();
    }

    private static double[] ends(Interval interval) {
        return new double[] {interval.estimate(), interval.lower(), interval.upper()};
    }

    private static double[] bootstrap(Bootstrap bootstrap, Fitted on) {
        return bootstrap
                .withReplicates(4)
                .ofCombinations(on.fit(), List.of(Combination.coefficient("g[c]")))
                .replicates(0);
    }

    private static double[] figures(Evaluation held) {
        return new double[] {
            held.deviance(), held.logLoss().orElse(0), held.auc().orElse(0)
        };
    }

    /** Seeks the mean half way between those at the two ends of x, in the population. */
    private static double[] inverse(Fitted on) {
        GlmModel model = on.fit().model().population();
        Table grid = ContractData.grid();
        double[] means = model.predict(grid);
        Table others = ContractData.only(
                grid.select(0),
                model.scorer().columns().stream()
                        .filter(name -> !name.equals("x"))
                        .toList());
        return new double[] {
            Inverse.of(on.fit(), "x", (means[0] + means[means.length - 1]) / 2)
                    .at(others)
                    .estimate()
        };
    }
}

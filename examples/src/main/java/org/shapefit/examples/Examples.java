package org.shapefit.examples;

import java.io.PrintStream;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Lists the examples, or runs one by name. */
public final class Examples {
    static final List<Example> ALL = List.of(
            new Example("quick-start", "the README's library calls", QuickStart::run),
            new Example("convex-curve", "a falling, convex curve, unsmoothed and smoothed", ConvexCurve::run),
            new Example("dose-response", "alcohol and cancer, from the file to a conclusion", DoseResponse::run),
            new Example("bioassay", "a trend test, the ED50 and the minimum effective dose", Bioassay::run),
            new Example("credit-model", "fit, validate, save, and score one applicant", CreditModel::run),
            new Example(
                    "logistic-comparison",
                    "Meyer's constrained logistic fit beside two others",
                    LogisticComparison::run),
            new Example("working-parameters", "Tan's Examples 1 to 4", WorkingParameters::run),
            new Example("em-speeds", "Tan's Table 1: three EMs for non-negative least squares", EmSpeeds::run),
            new Example(
                    "three-solvers", "Tan's Table 2 by the hinge algorithm, the EM and Dykstra's", ThreeSolvers::run),
            new Example("deblurring", "sparse non-negative least squares in 100,000 unknowns", Deblurring::run),
            new Example("variance-components", "Kim and Taylor's restricted EM on the Apex ratings", ApexRatings::run),
            new Example("bivariate-normal", "Kim and Taylor's normal with missing values", BivariateNormal::run),
            new Example("bradley-terry", "ranking the teams of a league, and testing their order", ReadyMade::league),
            new Example("quadratic-bound", "logistic regression with one matrix inversion", QuadraticBound::run),
            new Example("de-pierro", "linear and Poisson regression with none", DePierro::run),
            new Example("scaling", "a map from dissimilarities, metric and non-metric", ReadyMade::scaling),
            new Example(
                    "tomography",
                    "a slice from transmission counts, without a prior and with one",
                    ReadyMade::tomography),
            new Example("hidden-markov", "two hidden states behind some counts", ReadyMade::hiddenMarkov),
            new Example(
                    "censored-lifetimes",
                    "EM in an exponential family, and its standard errors",
                    CensoredLifetimes::run),
            new Example("lasso-failure-times", "choosing the predictors of censored times", ReadyMade::lasso),
            new Example("nonlinear-quantiles", "reference curves from a decay function", ReadyMade::nonlinear),
            new Example("blood-groups", "an EM whose parameters have names and sum to 1", BloodGroups::run),
            new Example("root-finders", "bisection, secant, Newton, Brent and fixed-point iteration", RootFinders::run),
            new Example("route", "a short tour by annealing and by a genetic search", Route::run),
            new Example("warped-plane", "Meyer's plane that rises in both variables", WarpedPlane::run));

    record Example(String name, String about, Consumer<PrintStream> program) {}

    private Examples() {}

    /** Takes the name of an example, or nothing. */
    public static void main(String[] args) {
        System.exit(run(args, System.out, System.err));
    }

    static int run(String[] args, PrintStream out, PrintStream err) {
        Optional<Example> chosen = ALL.stream()
                .filter(example -> args.length == 1 && example.name.equals(args[0]))
                .findFirst();
        if (chosen.isPresent()) {
            chosen.get().program.accept(out);
            return 0;
        }
        PrintStream list = args.length == 0 ? out : err;
        list.println(
                args.length == 0
                        ? "Give the name of an example:"
                        : "There is no example '" + String.join(" ", args) + "'. These exist:");
        ALL.forEach(example -> list.printf("  %-24s%s%n", example.name, example.about));
        return args.length == 0 ? 0 : 2;
    }
}

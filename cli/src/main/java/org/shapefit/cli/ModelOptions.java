package org.shapefit.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.Extrapolation;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.Link;
import org.shapefit.glm.Ties;
import org.shapefit.glm.internal.spi.Access;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The data, the formula and the options that define a model. */
final class ModelOptions {
    static final String EXTRAPOLATION = "Beyond the data: keep_shape (default), constant, linear or missing.";

    @Parameters(index = "0", paramLabel = "DATA", description = InputOptions.DATA)
    Path data;

    @Parameters(index = "1", paramLabel = "FORMULA", description = "Such as 'risk ~ increasing(dose) + sex'.")
    String formula;

    @Option(
            names = "--family",
            paramLabel = "F",
            order = 10,
            description =
                    "gaussian (default), binomial, poisson, gamma, inverse_gaussian, negative_binomial, quasi_binomial, quasi_poisson, tweedie or 'tweedie(1.5)', ordinal, weibull, lognormal, cox, conditional; or a loss: 'quantile(0.9)', lad, 'expectile(0.9)', huber; or 'quantile(0.1, 0.5, 0.9)' for centiles that never cross.")
    private String family = "gaussian";

    @Option(
            names = "--link",
            paramLabel = "L",
            order = 11,
            description = "identity, log, logit, probit, cloglog, inverse, inverse_square or sqrt (default: as in R).")
    private @Nullable String link;

    @Option(
            names = "--ties",
            paramLabel = "RULE",
            order = 11,
            description = "For the cox family: efron (default) or breslow.")
    private @Nullable String ties;

    @Option(
            names = "--constraint",
            paramLabel = "TEXT",
            order = 14,
            description = "Such as '0 <= group[B] <= group[C]' or 'curve(dose, 0) = 0'; may be repeated.")
    private List<String> constraints = new ArrayList<>();

    @Mixin
    WeightOptions weighting;

    @Option(
            names = "--robust",
            order = 15,
            description = "Errors, tests, intervals and bands that allow for unequal variance (HC3).")
    private boolean robust;

    @Option(
            names = "--cluster",
            paramLabel = "COL",
            order = 16,
            description = "The same, also allowing for correlation among rows that share a value of COL.")
    private @Nullable String clusters;

    @Option(
            names = "--ar1",
            paramLabel = "TIMECOL",
            order = 17,
            description =
                    "Gaussian errors that follow AR(1) along the times in TIMECOL; --cluster then names separate series.")
    private @Nullable String time;

    @Option(
            names = "--missing",
            paramLabel = "RULE",
            order = 18,
            description =
                    "For a row that misses a predictor: drop (default), or level, which gives the gap a coefficient.")
    private String missing = "drop";

    private enum Gaps {
        DROP,
        LEVEL
    }

    @Option(names = "--extrapolation", paramLabel = "RULE", order = 19, description = EXTRAPOLATION)
    private String extrapolation = "keep_shape";

    @Option(
            names = "--interactions",
            paramLabel = "RULE",
            order = 20,
            description =
                    "none (default), or auto: add the pairs of variables that lower the held-out loss, keeping every shape.")
    private String interactions = "none";

    private enum Pairs {
        NONE,
        AUTO
    }

    @Option(
            names = "--firth",
            order = 21,
            description = "Firth's penalty, for rare events and separation (binomial or poisson).")
    private boolean firth;

    @Option(
            names = "--penalty",
            paramLabel = "KIND",
            order = 22,
            description = "lasso or ridge, on the standardised slopes; its strength is cross-validated.")
    private @Nullable String penalty;

    private enum Penalties {
        LASSO,
        RIDGE
    }

    @Option(
            names = "--strength",
            paramLabel = "LAMBDA",
            order = 23,
            description = "The strength of that penalty, if it is not to be chosen.")
    private @Nullable Double strength;

    @Mixin
    InputOptions input;

    @Spec(Spec.Target.SELF)
    private CommandSpec own;

    /** Refuses the options that define a model, but for some. */
    void checkOnly(List<String> allowed, String reason) {
        for (OptionSpec option : own.options()) {
            String name = option.longestName();
            Checks.require(
                    option.originalStringValues().isEmpty()
                            || allowed.contains(name)
                            || Objects.requireNonNull(own.mixins().get("input")).findOption(name) != null,
                    name + " does not apply: " + reason);
        }
    }

    Family family() {
        Family named = Family.parse(family);
        Checks.require(ties == null || named.toString().startsWith("cox"), "--ties needs --family cox");
        Family chosen = ties == null ? named : Family.cox(Spelling.constant(Ties.class, "rule", ties));
        return link == null ? chosen : chosen.withLink(Link.parse(link));
    }

    /** Returns the levels of a family of several quantiles; none for any other. */
    double[] centileLevels() {
        return Access.get().law(family()).centileLevels();
    }

    Glm glm() {
        Glm glm = Glm.of(formula)
                .withFamily(family())
                .withExtrapolation(Spelling.constant(Extrapolation.class, "rule", extrapolation));
        glm = Spelling.constant(Gaps.class, "rule", missing) == Gaps.LEVEL ? glm.withMissingLevels() : glm;
        for (String constraint : constraints) {
            glm = glm.subjectTo(constraint);
        }
        glm = weighting.weights == null ? glm : glm.withWeights(weighting.weights);
        glm = weighting.counts == null ? glm : glm.withCounts(weighting.counts);
        if (time != null) {
            glm = clusters == null ? glm.withSerialErrors(time) : glm.withSerialErrors(time, clusters);
        } else if (clusters != null) {
            glm = glm.withClusteredErrors(clusters);
        }
        glm = robust ? glm.withRobustErrors() : glm;

        glm = Spelling.constant(Pairs.class, "rule", interactions) == Pairs.AUTO ? glm.withInteractions() : glm;
        return penalised(weighting.trials == null ? glm : glm.withTrials(weighting.trials));
    }

    private Glm penalised(Glm plain) {
        Glm glm = firth ? plain.withFirth() : plain;
        if (penalty == null) {
            Checks.require(strength == null, "--strength needs --penalty lasso or --penalty ridge");
            return glm;
        }
        if (Spelling.constant(Penalties.class, "penalty", penalty) == Penalties.LASSO) {
            return strength == null ? glm.withLasso() : glm.withLasso(strength);
        }
        return strength == null ? glm.withRidge() : glm.withRidge(strength);
    }

    InputOptions.Input read(Glm glm, Console console) throws IOException {
        return input.read(data, Access.get().isOpen(glm) ? null : Access.get().columns(glm), console);
    }
}

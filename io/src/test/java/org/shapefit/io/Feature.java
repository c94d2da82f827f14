package org.shapefit.io;

import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.Link;
import org.shapefit.glm.Table;

/** Something that a user can ask for beside other things: a family, a kind of term, an option or a call on a fit. */
interface Feature {
    /** Returns its name in the manual's table. */
    String label();

    /** Returns a pattern for the words by which a refusal names it. */
    String words();

    /** The families, each with a response of {@link ContractData} and the power of that one's unit in its mean. */
    enum Response implements Feature {
        GAUSSIAN("gaussian", null, "y", 1),
        BINOMIAL("binomial", null, "event", 0),
        QUASI_BINOMIAL("quasi_binomial", Link.PROBIT, "event", 0),
        POISSON("poisson", null, "claims", 0),
        QUASI_POISSON("quasi_poisson", null, "claims", 0),
        NEGATIVE_BINOMIAL("negative_binomial", null, "claims", 0),
        GAMMA("gamma", Link.LOG, "y", 1),
        INVERSE_GAUSSIAN("inverse_gaussian", Link.LOG, "y", 1),
        TWEEDIE("tweedie(1.5)", null, "cost", 1),
        ORDINAL("ordinal", null, "grade", 0),
        WEIBULL("weibull", null, "Surv(y, seen)", 1),
        LOGNORMAL("lognormal", null, "Surv(y, seen)", 1),
        QUANTILE("quantile(0.7)", null, "y", 1),
        EXPECTILE("expectile(0.7)", null, "y", 1),
        HUBER("huber", null, "y", 1),
        COX("cox", null, "Surv(1 / y, seen)", 0),
        CONDITIONAL("conditional", null, "event", 0);

        final Family family;
        final String column;
        final int power;

        Response(String name, @Nullable Link link, String column, int power) {
            family = link == null ? Family.parse(name) : Family.parse(name).withLink(link);
            this.column = column;
            this.power = power;
        }

        @Override
        public String label() {
            return "`" + Spelling.of(this) + "`";
        }

        @Override
        public String words() {
            return Spelling.of(this).replace("_", "[-_ ]");
        }
    }

    /** The kinds of term. Each model rises in x, and has the factor g. Its own options are on z, which has no units. */
    enum Terms implements Feature {
        LINEAR("lines and factors", "x + g * z"),
        POLYNOMIAL("`poly`", "increasing(x, k=5) + poly(z, 2) + g"),
        SPLINE("smooth curves", "increasing_concave(x) + smooth(log(z), k=5) + g"),
        UNSMOOTHED("unsmoothed curves", "increasing(x, smooth=false) + g"),
        ORDERED("ordered factors", "increasing(x, k=5) + tree(g, root='a')"),
        SURFACE("surfaces", "surface(x, z, shapes=['increasing', 'none'], k=3, degree=2) + g"),
        BY_LEVEL("`by` a factor", "increasing(x, by=g, k=4)"),
        VARYING("`by` a number", "increasing(x, k=5) + smooth(x, by=z, k=4) + g"),
        CYCLIC("`cyclic`", "increasing(x, k=5) + cyclic(z, period=[0, 0.5], k=5) + g"),
        STRETCH("a shape on a stretch", "increasing(x, k=5) + convex(z, on=[0.3, 0.8], k=5) + g"),
        RANDOM("random effects", "increasing(x, k=5) + g + (1 | id)"),
        RANDOM_SLOPE("random effects", "increasing(x, k=5) + g + (1 + z || id)"),
        CORRELATED("random effects", "increasing(x, k=5) + g + z + (1 + z | id)"),
        FACTOR_SLOPES("random effects", "increasing(x, k=5) + g + (0 + g | id)"),
        CROSSED("random effects", "increasing(x, k=5) + g + (1 | id) + (1 | site)"),
        NESTED("nested factors", "increasing(x, k=5) + g/I(z > 0.5)"),
        BINS("bins", "increasing(x, bins=3, least=0.1) + z + g");

        final String text;
        private final String label;

        Terms(String label, String text) {
            this.label = label;
            this.text = text;
        }

        @Override
        public String label() {
            return label;
        }

        @Override
        public String words() {
            return text.contains("|") ? "random effect" : "term|bins";
        }
    }

    /** The options of a model. */
    enum Option implements Feature {
        NONE("no option", "no option", (glm, table) -> glm),
        WEIGHTS("weights", "weight", (glm, table) -> glm.withWeights("w")),
        COUNTS("counts", "count", (glm, table) -> glm.withCounts("m")),
        TRIALS("trials", "trials", (glm, table) -> glm.withTrials("n")),
        OFFSET("an offset", "offset", (glm, table) -> glm),
        EQUALITY("constraints", "constraint", (glm, table) -> glm),
        MISSING("missing levels", "missing", (glm, table) -> glm.withMissingLevels()),
        ROBUST("robust errors", "robust", (glm, table) -> glm.withRobustErrors()),
        CLUSTERS("clustered errors", "cluster", (glm, table) -> glm.withClusters("site")),
        SERIAL("AR(1) errors", "AR\\(1\\)|correlated errors|serial", (glm, table) -> glm.withSerialErrors("t")),
        COVARIANCE(
                "a given covariance",
                "covariance|correlated errors",
                (glm, table) -> glm.withCovariance(ContractData.covariance(table))),
        FIRTH("Firth's penalty", "Firth", (glm, table) -> glm.withFirth()),
        LASSO("a lasso", "lasso", (glm, table) -> glm.withLasso()),
        RIDGE("a ridge", "ridge", (glm, table) -> glm.withRidge()),
        INTERACTIONS("chosen interactions", "interactions", (glm, table) -> glm.withInteractions());

        final BiFunction<Glm, Table, Glm> apply;
        private final String label;
        private final String words;

        Option(String label, String words, BiFunction<Glm, Table, Glm> apply) {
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
    }
}

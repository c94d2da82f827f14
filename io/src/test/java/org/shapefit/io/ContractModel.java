package org.shapefit.io;

import java.util.List;
import java.util.stream.Stream;
import org.shapefit.glm.Glm;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.spi.Access;

/** One model of the contract suite: a family, a kind of term and some options. */
record ContractModel(Feature.Response response, Feature.Terms terms, List<Feature.Option> options) {
    List<Feature> features() {
        return Stream.<Feature>concat(Stream.of(response, terms), options.stream())
                .toList();
    }

    /** Beside AR(1) errors clusters are only the separate series, and a loss's parametric bootstrap is the wild one. */
    List<Feature> featuresWith(FitCall call) {
        boolean wild =
                call == FitCall.PARAMETRIC && Access.get().law(response.family).isLoss();
        return Stream.concat(features().stream(), Stream.of(wild ? FitCall.WILD : call))
                .filter(feature -> feature != Feature.Option.CLUSTERS || !has(Feature.Option.SERIAL))
                .toList();
    }

    boolean has(Feature.Option option) {
        return options.contains(option);
    }

    /** Says whether it has a penalty on slopes. It is given two to act on, and has no bands. */
    boolean isShrunk() {
        return has(Feature.Option.LASSO) || has(Feature.Option.RIDGE);
    }

    ContractModel with(Feature.Option option) {
        return new ContractModel(
                response,
                terms,
                Stream.concat(options.stream(), Stream.of(option)).distinct().toList());
    }

    Table table() {
        return ContractData.table(has(Feature.Option.MISSING));
    }

    /** Returns the label of the term that rises in x. */
    String termInX() {
        return terms == Feature.Terms.VARYING ? "increasing(x)" : "x";
    }

    Glm glm(Table table) {
        return glm(table, "g[b] = 0.5*g[c]");
    }

    /** Takes the text of the equality that is one of the options. */
    Glm glm(Table table, String equality) {
        Glm glm = Glm.of(response.column + " ~ " + terms.text + (has(Feature.Option.OFFSET) ? " + offset(e)" : "")
                        + (response == Feature.Response.CONDITIONAL ? " + strata(set)" : "")
                        + (isShrunk() ? " + site + t" : ""))
                .withFamily(response.family);
        for (Feature.Option option : options) {
            glm = option.apply.apply(glm, table);
        }
        return has(Feature.Option.EQUALITY) ? glm.subjectTo(equality) : glm;
    }

    FitCall.Fitted fit(Table table) {
        Glm glm = glm(table);
        return new FitCall.Fitted(this, glm, table, glm.fit(table));
    }

    @Override
    public String toString() {
        return features().toString();
    }
}

package org.shapefit.glm.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Moments;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.family.Law;
import org.shapefit.glm.internal.terms.BuiltTerm;
import org.shapefit.glm.internal.terms.ProductBasis;

/** Finds what a user should know before trusting a fit. */
final class FitWarnings {
    private FitWarnings() {}

    static List<String> of(Problem problem, Estimate estimate) {
        List<String> warnings = new ArrayList<>();
        Response response = problem.response();
        Moments moments = problem.moments();
        if (moments.least() == moments.greatest()) {
            warnings.add("The response is constant (always " + Spelling.rounded(moments.least())
                    + "), so the data say nothing about the terms.");
        }
        if (estimate.separated()) {
            warnings.add(
                    "The data are separated: some rows can be fitted perfectly, so the likelihood has no finite maximum."
                            + " The fitted values are near their limits, but the sizes of the coefficients mean nothing.");
        }
        if (estimate.family().hasKnownDispersion()
                && response.trials() == null
                && hasFractions(problem.rows(), response)) {
            warnings.add(
                    "Some counts are not whole numbers, so the log-likelihood is only nominal; a quasi family may suit the data better.");
        }
        if (Double.isNaN(response.family().size()) && estimate.family().size() >= Fitter.LARGEST_SIZE) {
            warnings.add(
                    "The counts are not overdispersed, so the negative binomial's size is infinite and the fit is the Poisson's.");
        }
        warnings.addAll(aliasing(problem));
        return warnings;
    }

    private static boolean hasFractions(Rows rows, Response response) {
        Moments.OfBlock pass = block -> {
            double[] y = response.values(block);
            double[] prior = response.prior(block);
            boolean proportion = response.family().law() == Law.BINOMIAL;
            boolean whole = IntStream.range(0, y.length)
                    .allMatch(i -> y[i] == Math.rint(y[i]) || Response.isWhole(proportion ? y[i] * prior[i] : y[i]));
            return Moments.of(new double[] {whole ? 0 : 1}, new double[] {1});
        };
        return rows.aggregate(pass).greatest() > 0;
    }

    private static List<String> aliasing(Problem problem) {
        Design design = problem.design();
        List<String> warnings = new ArrayList<>();
        for (int t = 0; t < design.terms().size(); t++) {
            int first = design.firstFree(t);
            int end = design.firstFree(t + 1);
            int[] own = Arrays.stream(problem.aliased())
                    .filter(j -> j >= first && j < end)
                    .toArray();
            BuiltTerm term = design.terms().get(t);
            if (own.length > 0 && term.basis() instanceof ProductBasis) {
                List<String> names = List.copyOf(term.coefficients().keySet());
                warnings.add("Aliased: "
                        + Spelling.list(Arrays.stream(own)
                                .mapToObj(j -> names.get(j - first))
                                .toList())
                        + " (constant, or a combination of earlier columns). The fitted values are unique, but the coefficients are not:"
                        + " these are set to 0 where the constraints allow.");
            } else if (own.length > 0) {
                warnings.add(
                        "Aliased: " + Spelling.count(own.length, "direction") + " of " + term.label()
                                + " (too few distinct values for its basis, or an overlap with an earlier term)."
                                + " The fitted values are unique, but its coefficients, and its curve away from the data, may not be.");
            }
        }
        return warnings;
    }
}

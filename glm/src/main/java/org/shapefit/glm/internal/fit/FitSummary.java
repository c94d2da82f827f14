package org.shapefit.glm.internal.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.family.Likelihood;
import org.shapefit.glm.internal.terms.BuiltTerm;
import org.shapefit.glm.internal.terms.ProductBasis;

/** Writes a fit as text for people. */
public final class FitSummary {
    private static final int MOST_LINES = 12;

    private FitSummary() {}

    /** Returns the summary, without the warnings. */
    public static String of(Fit fit, long rows, long dropped) {
        Likelihood family = fit.model().family();
        StringBuilder text = new StringBuilder(Spelling.printable(fit.model().formula())).append('\n');
        text.append("Family ")
                .append(family.name())
                .append(", ")
                .append(family.link())
                .append(" link; ")
                .append(Spelling.count(rows, "row"))
                .append(dropped > 0 ? ", and " + dropped + " dropped for missing values" : "")
                .append("\n\n");
        List<List<String>> figures = new ArrayList<>();
        figures.add(List.of(family.loss() == null ? "Deviance" : "Loss", Spelling.rounded(fit.deviance())));
        if (!Double.isNaN(fit.logLikelihood())) {
            figures.add(List.of("Log-likelihood", Spelling.rounded(fit.logLikelihood())));
        }
        figures.add(List.of("Effective degrees of freedom", Spelling.rounded(fit.edf(), 4)));
        if (!family.hasKnownDispersion() && family.loss() == null && !Double.isNaN(fit.dispersion())) {
            figures.add(List.of("Dispersion", Spelling.rounded(fit.dispersion())));
        }
        text.append(Spelling.columns(figures));
        for (List<List<String>> table : List.of(coefficients(fit), curves(fit))) {
            text.append(table.size() > 1 ? "\n" + Spelling.columns(table) : "");
        }
        List<String> binding = fit.binding();
        if (!fit.estimate().restrictions().isEmpty()) {
            text.append(binding.isEmpty() ? "\nNo constraint binds.\n" : "\nBinding constraints:\n");
            binding.stream()
                    .limit(MOST_LINES)
                    .forEach(line ->
                            text.append("  ").append(Spelling.printable(line)).append('\n'));
            text.append(binding.size() > MOST_LINES ? "  and " + (binding.size() - MOST_LINES) + " more\n" : "");
        }
        return text.toString();
    }

    /**
     * Returns a heading and a row for each coefficient that is not a curve's. Wald errors are shown only where they are
     * valid.
     */
    public static List<List<String>> coefficients(Fit fit) {
        Design design = fit.problem().design();
        Estimate estimate = fit.estimate();
        boolean regular = estimate.family().loss() == null
                && estimate.binding().isEmpty()
                && !estimate.separated()
                && fit.problem().aliased().length == 0
                && !Double.isNaN(fit.dispersion());
        Cholesky information = regular ? estimate.information() : null;
        List<List<String>> table = new ArrayList<>();
        table.add(regular ? List.of("Coefficient", "Estimate", "Std. error") : List.of("Coefficient", "Estimate"));
        for (BuiltTerm term : design.terms()) {
            for (String name :
                    term.basis() instanceof ProductBasis ? term.coefficients().keySet() : Set.<String>of()) {
                SparseRow row = Objects.requireNonNull(design.named().get(name));
                List<String> cells = new ArrayList<>(List.of(
                        name,
                        Spelling.rounded(Objects.requireNonNull(
                                fit.model().coefficients().get(name)))));
                if (information != null) {
                    cells.add(Spelling.rounded(
                            Math.sqrt(fit.dispersion()) * Vectors.norm(information.forward(design.toFree(row))), 4));
                }
                table.add(cells);
            }
        }
        return table;
    }

    /** Returns a heading and a row for each curve or surface. */
    public static List<List<String>> curves(Fit fit) {
        List<List<String>> table = new ArrayList<>(List.of(List.of("Term", "Basis", "EDF", "Lambda")));
        List<BuiltTerm> terms = fit.problem().design().terms();
        for (int t = 0; t < terms.size(); t++) {
            BuiltTerm term = terms.get(t);
            if (!(term.basis() instanceof ProductBasis)) {
                table.add(List.of(
                        term.label(),
                        String.valueOf(term.basis().size()),
                        String.format(Locale.ROOT, "%.2f", Math.max(0, fit.degrees()[t])),
                        Spelling.rounded(fit.estimate().lambdas()[t], 3)));
            }
        }
        return table;
    }
}

package org.shapefit.models;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import org.shapefit.core.em.Maximum;
import org.shapefit.core.internal.syntax.Names;
import org.shapefit.core.internal.text.Spelling;

/**
 * The abilities that {@link PairedComparisons} found. Every method throws {@link IllegalArgumentException} for an
 * unknown team. Immutable.
 */
public final class Ranking {

    private final Davidson model;
    private final Maximum maximum;
    private final double[] theta;

    Ranking(Davidson model, Maximum maximum) {
        this.model = model;
        this.maximum = maximum;
        theta = maximum.parameters();
    }

    /** Returns the teams, the ablest first. */
    public List<String> teams() {
        return model.teams().stream()
                .sorted(Comparator.comparingDouble(this::ability).reversed())
                .toList();
    }

    /** Returns a team's log odds of a win over a loss, against an average team on neutral ground. */
    public double ability(String team) {
        return theta[model.find(team)];
    }

    /** Returns what playing at home adds to the log odds, if the model has that. */
    public OptionalDouble homeAdvantage() {
        return model.home < 0 ? OptionalDouble.empty() : OptionalDouble.of(theta[model.home]);
    }

    /** Returns the first team's chances of a win, a tie and a loss against the second, on neutral ground. */
    public double[] chances(String first, String second) {
        return chances(first, second, false);
    }

    /** Returns the same at the first team's own ground. */
    public double[] chancesAtHome(String first, String second) {
        return chances(first, second, true);
    }

    private double[] chances(String first, String second, boolean atHome) {
        return Arrays.stream(model.logChances(model.row(model.find(first), model.find(second), atHome), theta))
                .map(Math::exp)
                .toArray();
    }

    /** Returns the log-likelihood of the games one by one. */
    public double logLikelihood() {
        return maximum.objective();
    }

    /** Returns all the parameters by name, with their standard errors and covariance. */
    public Maximum maximum() {
        return maximum;
    }

    /** Returns sentences on anything that limits trust in the ranking, such as two names that may be one team's. */
    public List<String> warnings() {
        Map<String, String> spellings = new HashMap<>();
        List<String> warnings = new ArrayList<>();
        for (String team : model.teams()) {
            String other = spellings.putIfAbsent(
                    Normalizer.normalize(team, Normalizer.Form.NFKC)
                            .replaceAll("\\s", "")
                            .toLowerCase(Locale.ROOT),
                    team);
            if (other != null) {
                warnings.add(Spelling.quote(other) + " and " + Spelling.quote(team)
                        + " differ only in case or spacing, but were taken as two teams.");
            }
        }
        return List.copyOf(warnings);
    }

    /** Returns the teams and their abilities as a table. The layout may change. */
    @Override
    public String toString() {
        List<String> teams = teams();
        return Names.table(
                        teams,
                        List.of("ability"),
                        teams.stream().mapToDouble(this::ability).toArray())
                + (model.home < 0 ? "" : "Home advantage " + Spelling.rounded(theta[model.home]) + "\n")
                + Spelling.warnings(warnings());
    }
}

package org.shapefit.glm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.shapefit.core.InfeasibleException;

class ParserFuzzTest {
    private static final String[] PIECES = {
        "y",
        "x",
        "g",
        "w",
        "~",
        "+",
        "-",
        "*",
        ":",
        "^",
        "/",
        "(",
        ")",
        "[",
        "]",
        ",",
        "=",
        ">=",
        "<=",
        ";",
        " ",
        "'",
        "`",
        "\"",
        "\\",
        "0",
        "1",
        "2",
        "1e999",
        ".5",
        "\n",
        "é",
        "\uD83D",
        "increasing(",
        "convex(x",
        "smooth(",
        "monotone(x, w",
        "tree(g",
        "umbrella(g",
        "factor(",
        "log(",
        "I(",
        "offset(",
        "cbind(",
        "curve(",
        "logit(",
        "(Intercept)",
        "g[b]",
        ", k=",
        ", knots=",
        ", degree=",
        ", lambda=",
        ", smooth=",
        ", levels=",
        ", root=",
        ", directions=",
        "false",
        "'a'",
        "'increasing'",
        "[2, 4]",
        "cut(",
        "cut(x, 3)",
        "ifelse(",
        "pmin(",
        "pmax(",
        "is.na(",
        "c(",
        "seq(",
        "Inf",
        "NA",
        "TRUE",
        "!",
        "&",
        "|",
        "==",
        ", labels=",
        ", right=",
        ", include.lowest=",
        ", dig.lab=",
        "[(0,2]]"
    };
    private static final String[] FORMULAS = {
        "y ~ 0 + increasing(x, knots=[2, 4], degree=2) + g*w + offset(log(w))",
        "log(y) ~ (x + w + g)^2 - x:g + I(-x^2/(w + 1))",
        "y ~ tree(g, root='a') + monotone(x, w, directions=['increasing', 'decreasing'], k=3)",
        "y ~ umbrella(g, peak='b', levels=['a', 'b', 'c']) + convex(x, smooth=false)",
        "y ~ increasing(cut(x, c(-Inf, 2, 4, Inf), right=FALSE)) + pmin(x, w, 3):cut(w, 2, labels=c('lo', 'hi'))",
        "pmax(y, 1) ~ ifelse(!is.na(x) & g == 'a', 'one', g) + offset(ifelse(w > 1 | x < 2, log(w), NA))",
        "y ~ increasing(pmax(x, 2), by=cut(w, [0, 1, 9], include.lowest=T), k=4) + (1 | cut(x, seq(0, 9, 3)))"
    };
    private static final String[] CONSTRAINTS = {
        "0 <= g[b] <= 2*g[c] - (x + 1)/3; `x` = 1",
        "curve(x, 2) - (Intercept) >= logit(0.3), curve(x) < 9",
        "cut(w, [0, 1, Inf])[(1,Inf]] >= cut(w, c(0, 1, Inf))[(0,1]] + pmin(x, 3)"
    };

    private static String mutated(Random random, String[] seeds) {
        StringBuilder text = new StringBuilder(random.nextInt(5) == 0 ? "" : seeds[random.nextInt(seeds.length)]);
        for (int edits = text.isEmpty() ? random.nextInt(12) : random.nextInt(3); edits > 0; edits--) {
            int at = random.nextInt(text.length() + 1);
            text.replace(
                    at,
                    Math.min(text.length(), at + random.nextInt(2) * random.nextInt(8)),
                    random.nextInt(4) == 0 ? "" : PIECES[random.nextInt(PIECES.length)]);
        }
        return text.toString();
    }

    /** Returns what the text parses to, or checks that the error points at a place in it. */
    private static <T> Optional<T> parsed(String text, Function<String, T> parser) {
        try {
            return Optional.of(parser.apply(text));
        } catch (IllegalArgumentException fault) {
            assertThat(fault.getMessage()).as(text).matches("(?s)\\w+, at character \\d+: .*\n {2,}\\^");
            return Optional.empty();
        }
    }

    private static void fitsOrExplains(Glm glm) {
        try {
            assertThat(glm.fit(GlmTest.SMALL).deviance()).isNotNegative();
        } catch (IllegalArgumentException | InfeasibleException fault) {
            assertThat(fault.getMessage()).hasSizeGreaterThan(20);
        }
    }

    @Property(tries = 6000, seed = "1")
    void anyFormulaGivesAModelOrAPlace(@ForAll long seed) {
        parsed(mutated(new Random(seed), FORMULAS), Formula::parse).ifPresent(formula -> {
            assertThat(Formula.parse(formula.toString()).spec).isEqualTo(formula.spec);
            if (seed % 4 == 0) {
                fitsOrExplains(Glm.of(formula));
            }
        });
    }

    @Property(tries = 4000, seed = "2")
    void anyConstraintGivesAModelOrAPlace(@ForAll long seed) {
        parsed(mutated(new Random(seed), CONSTRAINTS), Constraint::parse)
                .ifPresent(constraint ->
                        fitsOrExplains(Glm.of(seed % 2 == 0 ? "y ~ x + g" : "y ~ pmin(x, 3) + cut(w, [0, 1, Inf])")
                                .subjectTo(constraint)));
    }

    @Test
    void lengthAndNestingHaveLimits() {
        for (String text : List.of("(".repeat(5000) + "x", "x + ".repeat(6000) + "x", "-".repeat(3000) + "x")) {
            assertThatThrownBy(() -> Formula.parse("y ~ I(" + text + ")")).hasMessageContaining("limit");
            assertThatThrownBy(() -> Constraint.parse(text + " >= 0")).hasMessageContaining("limit");
        }
        assertThatThrownBy(() -> Formula.parse("y ~ a*b*c*d*e*f*g*h*i*j*k*l*m*n"))
                .hasMessageContaining("limit");
    }
}

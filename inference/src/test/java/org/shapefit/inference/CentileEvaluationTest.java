package org.shapefit.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.Table;

class CentileEvaluationTest {
    private static final Table ROWS = Table.of("y", new double[] {1, 2, 3, 4, 5, 6});
    private static final Glm GLM = Glm.of("y ~ 1").withFamily(Family.quantiles(0.25, 0.75));

    /** By hand: without each row in turn, the lower quartile of the other five is 3, 3, 2, 2, 2 and 2. */
    @Test
    void eachFoldFitsEveryLevel() {
        List<Evaluation> each = CrossValidation.of(GLM).runCentiles(ROWS);
        assertThat(each.get(0).predictions()).containsExactly(new double[] {3, 3, 2, 2, 2, 2}, within(1e-8));
        assertThat(each.get(0).deviance()).isCloseTo(0.75 * 3 + 0.25 * 10, within(1e-8));
        assertThat(each.get(1).shareBelow()).isEqualTo(4 / 6.0);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> CrossValidation.of(GLM).run(ROWS))
                .withMessageContaining("runCentiles");
    }

    /** The quartiles are 2 and 5. */
    @Test
    void newRowsAreWeightedAndOneOnACurveIsNotBelowIt() {
        Table others = Table.of("y", new double[] {1, 5, Double.NaN}, "w", new double[] {1, 3, 1});
        List<Evaluation> each = Evaluation.ofCentiles(GLM.fitCentiles(ROWS).model(), others, "w", null);
        assertThat(each.get(0).deviance()).isCloseTo(0.75 + 3 * 0.25 * 3, within(1e-8));
        assertThat(each.get(1).shareBelow()).isEqualTo(0.25);
    }
}

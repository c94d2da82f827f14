package org.shapefit.glm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.internal.linalg.Vectors;

class LabelsTest {
    private static GlmFit fit(String formula, String... labels) {
        return Glm.of(formula)
                .fit(Table.builder()
                        .add("g", labels)
                        .add("y", Vectors.of(labels.length, i -> i))
                        .build());
    }

    /** The response rises in the order given, so only that order fits it exactly. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "250 mg|500 mg|1,000 mg|4,000 mg",
                "0|0.5 mg|1.125 mg|2 mg",
                "0,5 l|2 l|10 l",
                "1 week|2 weeks|10 weeks",
                "<25|25-29|30-35|>35",
                "0-39g/day|40-79|80-119|120+",
                "under 18|18 to 64|65 and over",
                "$0-$9,999|$10,000-$24,999|$25,000+",
                "<1l|1-1.5l|1.5-2l|>2l",
                "1. Low|2. Medium|3. High",
                "1st|2nd|3rd",
                "-10 C|-2 C|5 C",
                "5%-10%|10%-20%",
                "0|1|2-3|4+",
                "1e-3 M|1e-2 M|0.5 M"
            })
    void labelsInOneUnitHaveAnOrder(String labels) {
        assertThat(fit("y ~ increasing(g)", labels.split("\\|")).deviance()).isLessThan(1e-20);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "3 days|1 week|2 weeks",
                "500 mg|1 g",
                "500|2k",
                "20-Jan-2024|01-May-2024",
                "2-Apr|1-May",
                "250 mg|1.000 mg",
                "1,125 g|2 g",
                "1-10|5-6",
                "3-day|2-week",
                "500 ms|2 s",
                "1 h 30|1 h 45|2 h",
                "low|high",
                "11/23|01/24"
            })
    void othersNeedTheirLevels(String labels) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> fit("y ~ increasing(g)", labels.split("\\|")))
                .withMessageContaining("levels=");
    }

    @ParameterizedTest
    @ValueSource(strings = {"MALE", "Male.", "Ma le", "Ｍale"})
    void nearlyEqualLevelsAreNamed(String other) {
        assertThat(fit("y ~ g", "Male", other, "Male", "Female").warnings())
                .anyMatch(warning -> warning.contains(other) && warning.contains("case"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "12 kg|32 kg|40 kg",
                "Rp12.000|Rp9.500|Rp1.000",
                "3. März 2024|4. März 2024|1. Mai 2024",
                "Jan-24|Feb-24|Mar-24"
            })
    void textThatLooksLikeNumbersIsNamedUnlessItIsDeclared(String labels) {
        assertThat(fit("y ~ g", labels.split("\\|")).warnings())
                .anyMatch(warning -> warning.contains("factor of 3 levels"));
        assertThat(fit("y ~ factor(g)", labels.split("\\|")).warnings())
                .noneMatch(warning -> warning.contains("factor of"));
    }
}

package org.shapefit.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shapefit.glm.Glm;
import org.shapefit.glm.Table;

/** A column is read by one rule in fitting and in predicting. With one row to a level, a prediction is that row's y. */
class CodesTest {
    private static Table table(String text) throws IOException {
        return TableFileTest.file(text.replace('|', '\n')).read();
    }

    private static ModelFile saved(String formula, String text) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        ModelFile.of(Glm.of(formula).fit(table(text)).model()).write(bytes);
        return ModelFile.read(new ByteArrayInputStream(bytes.toByteArray()));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
            factor(g)                           ; 1.1               ; 1.10
            factor(g)                           ; 01                ; 1
            factor(g)                           ; 1                 ; 01
            factor(g)                           ; 10                ; 1E1
            factor(g)                           ; 12345678901234567 ; 12345678901234568
            factor(g)                           ; A                 ; 007
            factor(g)                           ; before            ; 2024-01-01
            factor(g, levels=['EU', 'NA'])      ; EU                ; NA
            increasing(g, levels=['1', 'None']) ; 1                 ; None
            I(g == 'NA')                        ; EU                ; NA
            tree(g, root='2024-01')             ; 2024-01           ; 2024-02
            """)
    void codesStayApart(String term, String first, String second) throws IOException {
        ModelFile model = saved("y ~ " + term, "g,y|" + first + ",1|" + second + ",5");
        assertThat(model.predict(table("g,z|" + second + ",0"))).containsExactly(new double[] {5}, within(1e-12));
        assertThat(model.predict(table("g,z|" + first + ",0"))).containsExactly(new double[] {1}, within(1e-12));
    }

    @Test
    void numbersStayNumbers() throws IOException {
        assertThat(Glm.of("y ~ factor(g)").fit(table("g,y|1,1|1.0,3|2.50,5")).coefficients())
                .containsOnlyKeys("(Intercept)", "g[2.5]");
        assertThat(saved("y ~ g", "g,y|1.1,1|1.10,1|2.1,2").predict(table("g|03.10")))
                .containsExactly(new double[] {3}, within(1e-12));
        assertThatThrownBy(() -> saved("y ~ factor(g)", "g,y|A,1|1.10,5").predict(table("g|1.1")))
                .hasMessageContaining("not seen");
    }

    @Test
    void aDateIsNoNumberAndANumberNoDate() {
        assertThatThrownBy(() -> saved("y ~ t", "t,y|2023,1|2024,2").predict(table("t|2025-01-01")))
                .hasMessageContainingAll("line 2", "fitted to numbers");
        assertThatThrownBy(() -> saved("y ~ t", "t,y|2023-01-01,1|2024-01-01,2").predict(table("t|2025")))
                .hasMessageContaining("fitted to dates");
    }

    /** The first release saved this factor, when it took month names for text. */
    @Test
    void aVersionOneFactorOfMonthsKeepsItsPredictions() throws IOException {
        assertThat(ModelFile.read(Path.of("src/test/resources/months-1.json")).predict(table("g|2024-02|2024-01")))
                .containsExactly(new double[] {5, 1}, within(1e-12));
    }
}

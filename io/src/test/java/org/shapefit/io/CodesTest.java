package org.shapefit.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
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
            g                                   ; CAD1              ; CAD2
        g                                   ; 2009-10           ; 2010-11
        g                                   ; 2011-12           ; 2012-13
        g                                   ; 1:10              ; 1:20
        g                                   ; 1:10              ; 1:160
        g                                   ; (1)               ; (2)
        factor(g)                           ; 1                 ; None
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

    @Test
    void whatMayBeLabelsIsNumbersWhereTheFormulaComputesWithIt() throws IOException {
        Table table = table("g,y|USD1,1|USD2,2|USD4,4");
        assertThat(table.isText("g")).isTrue();
        assertThat(table.numbers("g")).containsExactly(1, 2, 4);
        assertThat(Glm.of("y ~ g").fit(table).coefficients()).containsKey("g[USD4]");
        GlmFit line = Glm.of("y ~ I(g)").fit(table);
        assertThat(line.warnings()).anyMatch(warning -> warning.contains("'USD1', which is read as 1"));
        assertThat(line.model().predict(table("g|USD3"))).containsExactly(new double[] {3}, within(1e-12));
    }

    @Test
    void noneIsALevelOfAFactorAndAGapAmongNumbers() throws IOException {
        String text = "g,y|None,1|1,2|2,4|-,8|1,3";
        assertThat(Glm.of("y ~ factor(g)").fit(table(text)).rows()).isEqualTo(4);
        assertThat(saved("y ~ factor(g)", text).predict(table("g|-|2.0|None")))
                .containsExactly(new double[] {Double.NaN, 4, 1}, within(1e-12));
        assertThat(Glm.of("y ~ g").fit(table(text)).warnings())
                .anyMatch(warning -> warning.contains("'None' among the numbers of 'g' is taken as missing"));
        assertThat(Glm.of("y ~ factor(g)")
                        .fit(TableFileTest.file(text.replace('|', '\n'))
                                .withMissingValues(List.of("None"))
                                .read())
                        .rows())
                .isEqualTo(3);
    }

    @Test
    void accountantsNegativesAreNumbers() throws IOException {
        assertThat(table("x;z|($1,200.50);a|$(20);a|$ -;a|7.25-;a|(3);a|4;a").numbers("x"))
                .containsExactly(-1200.5, -20, 0, -7.25, -3, 4);
        assertThat(table("x,y|(1),(2)|1,2|3,4|5,6").numbers("x")).containsExactly(1, 3, 5);
    }
}

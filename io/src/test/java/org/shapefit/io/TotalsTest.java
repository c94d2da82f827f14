package org.shapefit.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shapefit.glm.Glm;
import org.shapefit.glm.Table;

/** A row is left out only on evidence. A slash ends a line. */
class TotalsTest {
    private static TableFile file(String text) throws IOException {
        return TableFileTest.file(text.replace('/', '\n'));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        g,x,y/a,1,2/b,2,4/c,3,6/d,4,8/Mean,2.5,5/SD,1.29,2.58/
        g,x,y/a,1,2/b,2,4/Subtotal,3,6/c,3,6/d,4,8/Subtotal,7,14/Total,10,20/
        g,x,y/a,1,2/b,2,4/North Total,3,6/c,3,6/d,4,8/South Total,7,14/All,,20/
        g,year,x,y/a,2020,1,2/b,2020,2,4/c,2020,3,6/d,2020,4,8/Total,2020,10,20/
        g,x,y,rate/a,1,2,0.1/b,2,4,0.7/c,3,6,0.2/d,4,8,0.3/Total,10,20,0.4/
        g,x,y/Average,1,2/Good,2,4/Poor,3,6/Average,4,8/Total,10,20/
        g;x;y;z/a;1;2;1.000/b;2;4;500,5/c;3;6;1.250/d;4;8;1/Summe;;;2.751,5/
        g,x,y,z/a,1,2,1/b,2,4,1/c,3,6,2/d,4,8,/Mean,,,1.33/
        """)
    void sumsAndMeansAreLeftOut(String text) throws IOException {
        Table table = file(text).withColumns(List.of("x", "y")).read();
        assertThat(table.numbers("x")).containsExactly(1, 2, 3, 4);
        assertThat(table.warnings()).singleElement().asString().contains("skipped", "of totals");
        assertThat(file(text).withEveryRow().read().rows()).isEqualTo(text.split("/").length - 1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        g,y/Partial,1/Partial,5/Total,9/Total,2/                            | ``
        g,y/a,1/b,1/Total,2/a,1/b,3/Total,1/a,2/b,2/Total,7/                | ``
        g,y/hip,1/Total knee,7/hand,3/all,9/                                | ``
        g,y/good,1/average,7/poor,3/                                        | ``
        g,x,y/a,1,2//b c d,2,<5/                                            | ``
        g,y/a,1/b,2/Total,9/                                                | (line 4) as data
        g,y/a,1/b,2/Mean,9/                                                 | (line 4) as data
        g,x,y/a,1,2/Subtotal,1,2/b,2,4/c,3,6/                               | (line 3) as data
        g,x,y/a,1,2/b,2,4/Total,3,7/                                        | (line 4) as data
        x,y/1,2/2,4/3,6/4,8/10,20/                                          | (line 6) as data
        """)
    void otherRowsAreDataAndAreNamedIfTheyLookLikeTotals(String text, String warning) throws IOException {
        Table table = file(text).read();
        assertThat(table.rows()).isEqualTo(text.split("/+").length - 1);
        assertThat(table.warnings())
                .hasSize(warning.isEmpty() ? 0 : 1)
                .allMatch(sentence -> sentence.contains(warning));
    }

    /** The model is y = x + 10 for the level Total. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        g,x/a,1/a,2/Total,3/                  | 1 2 13
        g,x/a,1/a,2/Sum,3/                    | 1 2 NaN
        x,g/1,a/2,a/Total,/                   | refused
        g,x,y/a,1,pending/#b,2,4/#b,3,6/#b,4,8/ | 1 2 3 4
        g,x/Total,pending/a,2/a,3/a,4/        | NaN 2 3 4
        g,x/,mg/a,2/a,3/a,4/                  | 2 3 4
        g,x,y/,-,$/a,2,1/a,3,1/a,4,1/         | 2 3 4
        g,x/a,1/,/a,3/,/                      | 1 NaN 3 NaN
        g,x/a,1/a,3/,/Source: lab,/           | 1 3
        g,x/a,1//(not known),/                | 1 NaN
        """)
    void scoringGivesARowForEachRow(String text, String expected) throws IOException {
        ModelFile model = ModelFile.of(Glm.of("y ~ g + x")
                .fit(file("g,x,y/Total,1,11/a,1,1/a,2,2/#b,3,3/(not known),5,5/")
                        .read())
                .model());
        TableFile file =
                file(text).withColumns(model.columns()).withRulesOf(model).withEveryRow();
        if (expected.equals("refused")) {
            assertThatThrownBy(() -> model.predict(file.read())).hasMessageContainingAll("line 4", "'Total'");
        } else {
            assertThat(model.predict(file.read()))
                    .containsExactly(
                            Stream.of(expected.split(" "))
                                    .mapToDouble(Double::parseDouble)
                                    .toArray(),
                            within(1e-9));
        }
    }

    @Test
    void anEmptyLineAmidOneColumnIsARowToScore() throws IOException {
        assertThat(file("x/1//3/\"\"//").withEveryRow().read().numbers("x"))
                .containsExactly(1, Double.NaN, 3, Double.NaN);
    }
}

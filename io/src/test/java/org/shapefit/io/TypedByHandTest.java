package org.shapefit.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.glm.Glm;
import org.shapefit.glm.Table;

/** Files as people type them. In each, x is 1 to 4 and y is 2x; a slash ends a line. */
class TypedByHandTest {
    private static TableFile file(String text) throws IOException {
        return TableFileTest.file(text.replace('/', '\n').replace("'''", "```"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            x,y/1,2/2,4/3,6/4,8//Source: lab notebook/Checked, twice, by two/ | 2 rows (from line 7) of notes
            x,y/1,2/2,4/3,6/4,8/Source: lab notebook                          | notes below
            g,x,y/a,1,2/b,2,4/c,3,6/d,4,8/* provisional,,/                    | notes below
            x y/1 2/2 4/3 6/4 8/Source: 2024 survey/                          | notes below
            x,y/1,2/2,4/3,6/4,8/(4 rows)/                                     | notes below
            g,x,y/,mg,(mm)/a,1,2/b,2,4/c,3,6/d,4,8/                           | (line 2) of units
            `# of x and y/# x y/1 2/2 4/# again/3 6/4 8/`                     | (line 5) of comments
            `# x,y/1,2/2,4/#9,9/3,6/4,8/`                                     | comments
            `# x and y, raw/x,y/1,2/2,4/3,6/4,8/`                             | above the header
            x,y,note/1,2,a/2,4/3,6/4,8                                        | 3 rows (from line 3) with too few
            x,y/1,2/2,4,check/3,6/4,8,,again/                                 | 2 rows (from line 3)
            x,y/1,2/2,4/3,6/4,8/Total,20/Mean,5/                              | 2 rows (from line 6) of totals
            g,x,y/a,1,2/b,2,4/c,3,6/d,4,8/Grand Total,10,20//Note: kg/        | of totals
            x,y/a,1,2/b,2,4/c,3,6/d,4,8/                                      | one name short
        '''csv/x,y/1,2/2,4/３,６/4,8/'''/                                  | of comments
            """)
    void whatIsNotDataIsSkippedAndSaid(String text, String note) throws IOException {
        Table table = file(text).withColumns(List.of("x", "y")).read();
        for (Table one : List.of(table, file(text).read())) {
            assertThat(one.numbers("x")).containsExactly(1, 2, 3, 4);
            assertThat(one.numbers("y")).containsExactly(2, 4, 6, 8);
        }
        assertThat(Glm.of("y ~ x").fit(table).warnings()).anyMatch(warning -> warning.contains(note));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "g,x,y/#1,1,2/#2,2,4/#3,3,6/#4,4,8/",
                "g,x,y/a,1,2/#ff0000,2,4/c,3,6/d,4,8/",
                "#,x,y/1,1,2/2,2,4/3,3,6/4,4,8/",
                "g,x,y/Average,1,2/Good,2,4/Poor,3,6/Average,4,8/",
                "g,x,y/a,1,2//b,2,4//c,3,6//New South Wales,4,8",
                "x,y/₹1,2 EUR/₹2,4 EUR/₹ 3,6 EUR/₹4,8 EUR"
            })
    void dataThatLookLikeNotesAreKept(String text) throws IOException {
        Table table = file(text).withColumns(List.of("x", "y")).read();
        assertThat(table.numbers("x")).containsExactly(1, 2, 3, 4);
        assertThat(table.warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            x,y,note/1,2,a/2,4,b/3,6             | line 4: the row has 2 cells, but the header on line 1 has 3; the file seems to be cut off
            g,x,y/a,1,2/b,2,4/New Yo             | cut off
            x,y/1,2/Source: lab/3,6/4,8/         | line 3
            id,x,y/a,1,2,7/b,2,4,9/              | name every column
            x,y,v/1.125,9,"1,2"/2.250,18,"2,3"/  | --decimal
            x,y/₹1,2/$2,4/                       | another currency
            "a","b"/"1","2"/                     | unknown column 'x'
            {"x": [1, 2], "y": [2, 4]}           | JSON
            %PDF-1.7                             | PDF
            <!DOCTYPE html><p>x y                | web page
            x,y,z/,2,1/NA,4,1/                   | column 'x' is empty in every row
            g,x,y/a,Infinity,/b,2,4/c,3,6/d,4,8/ | 'Infinity' is not a finite number
            """)
    void theRealCauseIsNamed(String text, String cause) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Glm.of("y ~ x")
                        .fit(file(text).withColumns(List.of("x", "y")).read()))
                .withMessageContaining(cause);
    }

    @Test
    void aMarkThatAnotherColumnSettlesIsNamed() throws IOException {
        Table table = file("x;y/1.125;2,5/").withColumns(List.of("x")).read();
        assertThat(table.numbers("x")).containsExactly(1125);
        assertThat(table.warnings()).singleElement().asString().contains("thousands");
    }

    @Test
    void centralEuropeanTextIsRefusedOrNamed() throws IOException {
        assertThatThrownBy(TableFileTest.file("g\nWrocław\n", "windows-1250")::read)
                .hasMessageContaining("windows-1250");
        assertThat(TableFileTest.file("g\nPříbram\n", "windows-1250").read().warnings())
                .singleElement()
                .asString()
                .contains("Příbram");
        assertThat(TableFileTest.file("g\nGröße m³\n", "windows-1252").read().warnings())
                .isEmpty();
    }

    @Test
    void everyMemberOfAGzipStreamIsRead() throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        Random random = new Random(1);
        for (int member = 0; member < 30_000; member++) {
            try (OutputStream out = new GZIPOutputStream(packed)) {
                out.write(((member == 0 ? "x" : random.nextDouble()) + "\n").getBytes(StandardCharsets.UTF_8));
            }
        }
        assertThat(TableFile.of(new ByteArrayInputStream(packed.toByteArray()), "t")
                        .read()
                        .rows())
                .isEqualTo(29_999);
    }
}

package org.shapefit.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WorkbookTest {
    private static final String HEADER = row(3, text("A3", "Dose"), text("B3", "day"), text("C3", "ok"));

    private static String text(String at, String value) {
        return "<c r='" + at + "' t='inlineStr'><is><t>" + value + "</t></is></c>";
    }

    private static String row(int number, String... cells) {
        return "<row r='" + number + "'>" + String.join("", cells) + "</row>";
    }

    /** Returns a workbook whose sheets are named S0, S1 and so on; style 1 is a date. */
    private static byte[] workbook(String... sheets) throws IOException {
        Map<String, String> parts = new LinkedHashMap<>();
        StringBuilder list = new StringBuilder();
        StringBuilder links = new StringBuilder();
        for (int k = 0; k < sheets.length; k++) {
            list.append("<sheet name='S#' sheetId='1#' r:id='r#'/>".replace("#", "" + k));
            links.append("<Relationship Id='r#' Target='worksheets/s#.xml'/>".replace("#", "" + k));
            parts.put(
                    "xl/worksheets/s" + k + ".xml", "<worksheet><sheetData>" + sheets[k] + "</sheetData></worksheet>");
        }
        String type = "ContentType='application/vnd.openxmlformats-officedocument.spreadsheetml.";
        parts.put(
                "[Content_Types].xml",
                "<Types><Override PartName='/xl/workbook.xml' " + type
                        + "sheet.main+xml'/><Override PartName='/xl/styles.xml' " + type + "styles+xml'/></Types>");
        parts.put(
                "xl/workbook.xml",
                "<workbook xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'><sheets>"
                        + list + "</sheets></workbook>");
        parts.put("xl/_rels/workbook.xml.rels", "<Relationships>" + links + "</Relationships>");
        parts.put("xl/styles.xml", "<styleSheet><cellXfs><xf numFmtId='0'/><xf numFmtId='14'/></cellXfs></styleSheet>");
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (Map.Entry<String, String> part : parts.entrySet()) {
                zip.putNextEntry(new ZipEntry(part.getKey()));
                zip.write(part.getValue().getBytes(StandardCharsets.UTF_8));
            }
        }
        return bytes.toByteArray();
    }

    private static TableFile file(byte[] bytes) throws IOException {
        return TableFile.of(new ByteArrayInputStream(bytes), "t.xlsx").withColumns(List.of("dose", "day", "ok"));
    }

    @Test
    void cellsOfEveryTypeAreReadFromTheSheetThatHasTheColumns() throws IOException {
        TableFile file = file(workbook(
                row(1, text("A1", "Notes")),
                row(1, text("A1", "Trial 7"))
                        + HEADER
                        + row(
                                4,
                                "<c r='A4'><v>1.234</v></c><c r='B4' s='1'><v>45658.5</v></c><c r='C4' t='b'><v>1</v></c>")
                        + row(6, "<c r='A6'><f>1+1</f><v>2</v></c><c r='C6' t='b'><v>0</v></c>"),
                HEADER + row(4, "<c r='A4'><v>9</v></c>")));
        assertThat(file.read().numbers("dose")).containsExactly(1.234, 2);
        // Noon on 2025-01-01, which R's as.numeric(as.Date("2025-01-01")) gives as 20089.
        assertThat(file.read().numbers("day")).containsExactly(20089.5, Double.NaN);
        assertThat(file.read().numbers("ok")).containsExactly(1, 0);
        assertThat(file.withSheet("s2").read().numbers("dose")).containsExactly(9);
        assertThat(file.withSheet("3").read().numbers("dose")).containsExactly(9);
        assertThatThrownBy(file.withSheet("Data")::read).hasMessageContainingAll("Data", "S1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"<c r='A5' t='e'><v>#DIV/0!</v></c>", "<c r='A5'><f>1+1</f></c>"})
    void aFailedOrUncalculatedFormulaIsNamed(String cell) throws IOException {
        TableFile file = file(workbook(HEADER + row(4, "<c r='A4'><v>1</v></c>") + row(5, cell)));
        assertThatThrownBy(() -> file.read().numbers("dose")).hasMessageContainingAll("line 5", "Dose");
    }

    @Test
    void aDamagedWorkbookIsRefused() throws IOException {
        for (byte[] bytes : List.of(Arrays.copyOf(workbook(HEADER), 300), workbook(HEADER + "<row r='4'><c"))) {
            assertThatIllegalArgumentException()
                    .isThrownBy(file(bytes)::read)
                    .withMessageContainingAll("t.xlsx", "damaged");
        }
    }
}

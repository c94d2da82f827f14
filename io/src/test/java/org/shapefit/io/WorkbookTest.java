package org.shapefit.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.glm.Glm;
import org.shapefit.glm.Table;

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
        return workbook(parts -> {}, sheets);
    }

    private static byte[] workbook(Consumer<Map<String, String>> change, String... sheets) throws IOException {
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
        change.accept(parts);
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

    @Test
    void strictWorkbooksWithoutStylesHaveIsoDatesSharedTextAndBlankFormulas() throws IOException {
        Table table = file(workbook(
                        parts -> {
                            parts.remove("xl/styles.xml");
                            parts.replaceAll((name, xml) -> xml.replace(
                                    "schemas.openxmlformats.org/officeDocument/2006",
                                    "purl.oclc.org/ooxml/officeDocument"));
                            parts.put(
                                    "xl/sharedStrings.xml",
                                    "<sst><si><r><t>a&amp;</t></r><r><t>_x0062_</t></r><rPh><t>guide</t></rPh></si></sst>");
                        },
                        HEADER
                                + row(4, "<c><v>1</v></c><c t='d'><v>2025-01-01T12:00:00</v></c><c t='s'><v>0</v></c>")
                                + row(
                                        5,
                                        "<c r='A5' t='str'><f>IF(1,2)</f><v></v></c><c r='B5' t='d'><v>2025-01-02</v></c>")))
                .read();
        assertThat(table.numbers("dose")).containsExactly(1, Double.NaN);
        assertThat(table.numbers("day")).containsExactly(20089.5, 20090);
        assertThat(table.text("ok")).containsExactly("a&b", null);
    }

    @Test
    void aConditionalFormatMakesNoDate() throws IOException {
        assertThat(file(workbook(
                                parts -> parts.put(
                                        "xl/styles.xml",
                                        "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='0.0'/></numFmts><cellXfs><xf numFmtId='164'/></cellXfs>"
                                                + "<dxfs><dxf><numFmt numFmtId='164' formatCode='yyyy-mm-dd'/></dxf></dxfs></styleSheet>"),
                                HEADER + row(4, "<c r='A4' s='0'><v>500</v></c>")))
                        .read()
                        .numbers("dose"))
                .containsExactly(500);
    }

    @Test
    void hiddenRowsOtherSheetsStaleFormulasAndFootersAreNamed() throws IOException {
        String rows = HEADER + "<row r='4' hidden='1'><c><v>1</v></c></row>" + row(5, "<c><f>A4+1</f><v>0</v></c>")
                + row(7, text("A7", "Checked"));
        Table table = file(workbook(
                        parts -> parts.computeIfPresent(
                                "xl/workbook.xml",
                                (name, xml) -> xml.replace("</sheets>", "</sheets><calcPr fullCalcOnLoad='1'/>")),
                        rows,
                        rows))
                .read();
        assertThat(table.numbers("dose")).containsExactly(1, 0);
        assertThat(String.join(" ", table.warnings()))
                .contains(
                        "'S0', 'S1'",
                        "(line 4) that the sheet hides",
                        "never have been calculated",
                        "(line 7) of notes");
    }

    @Test
    void aColumnOfFormulasIsNoFactorAndABombIsRefused() throws IOException {
        TableFile formulas = file(workbook(
                HEADER + row(4, "<c><f>B4</f></c><c><v>1</v></c>") + row(5, "<c><f>B5</f><v/></c><c><v>2</v></c>")));
        assertThatThrownBy(() -> Glm.of("day ~ dose").fit(formulas.read())).hasMessageContaining("never calculated");
        byte[] bytes = workbook(HEADER);
        // The first entry of the central directory declares its unpacked size at this offset.
        ByteBuffer.wrap(bytes)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(new String(bytes, StandardCharsets.ISO_8859_1).indexOf("PK\1\2") + 24, 1 << 30);
        assertThatThrownBy(file(bytes)::read).hasMessageContaining("limit of 256 MB");
    }

    private static String number(String at, double value) {
        return "<c r='" + at + "'><v>" + value + "</v></c>";
    }

    @Test
    void aMergedLabelBelongsToEachOfItsRows() throws IOException {
        Table table = file(workbook(
                        parts -> parts.computeIfPresent(
                                "xl/worksheets/s0.xml",
                                (name, xml) -> xml.replace(
                                        "</sheetData>",
                                        "</sheetData><mergeCells><mergeCell ref='A1:C1'/><mergeCell ref='C4:C5'/></mergeCells>")),
                        row(1, text("A1", "dose"))
                                + HEADER
                                + row(4, number("A4", 1), text("C4", "ctl"))
                                + row(5, number("A5", 2))
                                + row(6, number("A6", 3))))
                .read();
        assertThat(table.text("ok")).containsExactly("ctl", "ctl", null);
        assertThat(table.warnings()).anyMatch(warning -> warning.contains("merged cell's value to 1 row (line 5)"));
    }

    @Test
    void theTotalsThatAWorkbookDeclaresAreLeftOutAndNoneBesideTheTable() throws IOException {
        String rows = HEADER + row(4, number("A4", 1)) + row(5, number("A5", 2), text("E5", "Total"), number("F5", 3));
        assertThat(file(workbook(rows)).read().numbers("dose")).containsExactly(1, 2);
        assertThat(file(workbook(rows + row(6, "<c r='A6'><f>SUM(A4:A5)</f></c>")))
                        .read()
                        .numbers("dose"))
                .containsExactly(1, 2);
        byte[] declared = workbook(
                parts -> {
                    parts.put(
                            "xl/worksheets/_rels/s0.xml.rels",
                            "<Relationships><Relationship Id='t' Type='r/table' Target='../tables/t.xml'/></Relationships>");
                    parts.put("xl/tables/t.xml", "<table ref='A3:C6' totalsRowCount='1'/>");
                },
                rows + row(6, number("A6", 2), text("C6", "Largest")));
        assertThat(file(declared).read().numbers("dose")).containsExactly(1, 2);
    }

    @Test
    void aClockMayPassADay() throws IOException {
        byte[] bytes = workbook(
                parts -> parts.put("xl/styles.xml", "<styleSheet><cellXfs><xf numFmtId='20'/></cellXfs></styleSheet>"),
                HEADER
                        + row(4, number("A4", 0.25))
                        + row(5, number("A5", 1))
                        + row(6, number("A6", 70.5))
                        + row(7, number("A7", -0.5)));
        assertThat(file(bytes).read().numbers("dose")).containsExactly(0.25, 1, 70.5, -0.5);
    }

    @Test
    void digitsTypedAsTextAreCodesIfTheyRepeatOrArePadded() throws IOException {
        String rows = HEADER
                + String.join(
                        "",
                        Lists.of(
                                4,
                                k -> row(
                                        4 + k,
                                        text("A" + (4 + k), "" + k % 2),
                                        text("B" + (4 + k), "" + k * k),
                                        text("C" + (4 + k), "0" + k))));
        Table table = file(workbook(rows)).read();
        assertThat(Lists.map(table.names(), table::isText)).containsExactly(true, false, true);
        assertThat(Glm.of("dose ~ day").fit(table).warnings())
                .anyMatch(warning -> warning.contains("write factor(day)"));
    }
}

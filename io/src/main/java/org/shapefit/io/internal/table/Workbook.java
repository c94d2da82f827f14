package org.shapefit.io.internal.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Heap;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.text.Spelling;

/**
 * What the sheets of an .xlsx workbook share (ECMA-376, part 1). The light libraries cannot read Strict Open XML or see
 * hidden rows, and the full one is larger than all of ShapeFit.
 */
final class Workbook {
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[[^\\]]*]");

    private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

    final Archive archive;
    final List<String> strings = new ArrayList<>();

    /** What each style shows. */
    final List<Style> styles = new ArrayList<>();

    boolean from1904;

    /** Whether it asks to be calculated on opening, as those do that a program wrote. */
    boolean uncalculated;

    private final List<Tab> tabs = new ArrayList<>();

    /** What a number is shown as. */
    enum Style {
        NUMBER,
        DATE,
        CLOCK
    }

    private record Tab(String name, String link, boolean visible) {}

    private record Link(String type, String part) {}

    private Map<String, Link> links = Map.of();

    private Workbook(Source source) {
        archive = new Archive(source);
    }

    static Workbook open(Source source) throws IOException {
        Workbook book = new Workbook(source);
        book.links = book.linksOf("");
        String main = book.part("/officeDocument", "xl/workbook.xml");
        if (main.endsWith(".bin") || !book.archive.each(main, book::readMain) || book.tabs.isEmpty()) {
            throw source.error(
                    "this is a zip archive, or a document such as .ods, .xlsb or .docx, but no .xlsx workbook; give the table as CSV, .xlsx or Parquet");
        }
        book.links = book.linksOf(main);
        book.readStyles();
        book.archive.read(book.part("/sharedStrings", "xl/sharedStrings.xml"), (xml, bytes) -> {
            // A short string takes about three times its XML.
            Heap.require(source.name() + ": the workbook's text", 3.0 * bytes / Double.BYTES, "export it as CSV");
            while (xml.hasNext()) {
                if (xml.next() == XMLStreamConstants.START_ELEMENT
                        && xml.getLocalName().equals("si")) {
                    book.strings.add(text(xml));
                }
            }
        });
        return book;
    }

    /** Returns the parts that one part refers to, by their ids. */
    private Map<String, Link> linksOf(String owner) throws IOException {
        String folder = owner.substring(0, owner.lastIndexOf('/') + 1);
        Map<String, Link> found = new HashMap<>();
        archive.each(folder + "_rels/" + owner.substring(folder.length()) + ".rels", xml -> {
            String target = Archive.attribute(xml, "Target");
            String part = target.startsWith("/")
                    ? target.substring(1)
                    : (folder + target).replaceAll("[^/]+/\\.\\./|(?<!\\.)\\./", "");
            found.put(Archive.attribute(xml, "Id"), new Link(Archive.attribute(xml, "Type"), part));
        });
        return found;
    }

    /** Returns a sheet with its merged cells, and with the totals rows that its tables declare. */
    private Sheet withRanges(String part) throws IOException {
        List<Range> merged = new ArrayList<>();
        archive.unpack(part, (stream, bytes) -> merged.addAll(Merges.find(stream)));
        List<Range> totals = new ArrayList<>();
        for (Link link : Lists.filter(List.copyOf(linksOf(part).values()), one -> one.type.endsWith("/table"))) {
            archive.each(link.part, xml -> {
                String count = Archive.attribute(xml, "totalsRowCount");
                if (xml.getLocalName().equals("table") && !count.isEmpty()) {
                    Range.parse(Archive.attribute(xml, "ref"))
                            .ifPresent(all -> totals.add(new Range(
                                    all.left(),
                                    all.bottom() - Integer.parseInt(count) + 1,
                                    all.right(),
                                    all.bottom())));
                }
            });
        }
        return new Sheet(this, part, merged, totals);
    }

    private String part(String type, String usual) {
        return links.values().stream()
                .filter(link -> link.type.endsWith(type))
                .map(Link::part)
                .findFirst()
                .orElse(usual);
    }

    private void readMain(XMLStreamReader xml) {
        from1904 |= Archive.isSet(xml, "date1904");
        uncalculated |= Archive.isSet(xml, "fullCalcOnLoad");
        if (xml.getLocalName().equals("sheet")) {
            tabs.add(new Tab(
                    Archive.attribute(xml, "name"),
                    Archive.attribute(xml, "id"),
                    Archive.attribute(xml, "state").matches("|visible")));
        }
    }

    /** Conditional formats have number formats too, whose ids may be those of others. */
    private void readStyles() throws IOException {
        Map<String, String> formats = new HashMap<>();
        archive.each(part("/styles", "xl/styles.xml"), xml -> {
            String list = xml.getLocalName();
            while (list.equals("numFmts") && Archive.within(xml, list)) {
                formats.put(Archive.attribute(xml, "numFmtId"), Archive.attribute(xml, "formatCode"));
            }
            while (list.equals("cellXfs") && Archive.within(xml, list)) {
                if (xml.getLocalName().equals("xf")) {
                    String id = Archive.attribute(xml, "numFmtId");
                    styles.add(style(id.isEmpty() ? 0 : Integer.parseInt(id), formats.get(id)));
                }
            }
        });
    }

    /** Elapsed times, such as [h]:mm, stay numbers of days. The ids are those of the standard's own formats. */
    private static Style style(int id, @Nullable String format) {
        if (format == null) {
            return (id >= 18 && id <= 21) || id == 32 || id == 33
                    ? Style.CLOCK
                    : (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58)
                            ? Style.DATE
                            : Style.NUMBER;
        }
        String parts = format.matches("(?i).*\\[[hms]+].*|standard")
                ? ""
                : LITERALS.matcher(format).replaceAll("");
        return parts.matches("(?is).*([yd]|mmm).*")
                ? Style.DATE
                : parts.matches("(?is).*[hs].*") ? Style.CLOCK : Style.NUMBER;
    }

    /** Returns the runs of the text element at which the reader stands, without their phonetic guides. */
    static String text(XMLStreamReader xml) throws XMLStreamException {
        String element = xml.getLocalName();
        StringBuilder text = new StringBuilder();
        boolean guide = false;
        while (Archive.within(xml, element)) {
            guide |= xml.getLocalName().equals("rPh");
            text.append(!guide && xml.getLocalName().equals("t") ? xml.getElementText() : "");
        }
        return ESCAPE.matcher(text)
                .replaceAll(code -> Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 16))));
    }

    /** Finds the table in the chosen sheet, or else in the first visible sheet that names the most wanted columns. */
    Header header(ReadOptions options) throws IOException {
        Source source = archive.source();
        String wanted = options.sheet();
        List<Tab> chosen = wanted == null
                ? tabs.stream().filter(Tab::visible).toList()
                : List.of(tabs.stream()
                        .filter(tab -> tab.name.equalsIgnoreCase(wanted))
                        .findFirst()
                        .or(() -> IntStream.range(0, tabs.size())
                                .filter(k -> wanted.equals(String.valueOf(k + 1)))
                                .mapToObj(tabs::get)
                                .findFirst())
                        .orElseThrow(() -> source.error(Spelling.unknown(
                                "sheet", wanted, tabs.stream().map(Tab::name).toList()))));
        Map<String, Header> found = new LinkedHashMap<>();
        for (Tab tab : chosen) {
            Header.find(
                            new Sheet(this, links.getOrDefault(tab.link, new Link("", "")).part, List.of(), List.of()),
                            options)
                    .ifPresent(header -> found.put(Spelling.quote(tab.name), header));
        }
        Header best = found.values().stream()
                .max(Comparator.comparingLong(Header::matches))
                .orElseThrow(
                        () -> source.error(wanted == null ? "every visible sheet is empty" : "the sheet is empty"));
        found.values()
                .removeIf(header -> options.columns().isEmpty()
                        ? !header.names().containsAll(best.names())
                        : header.matches() < best.matches());
        Header whole =
                Header.find(withRanges(((Sheet) best.cells()).part()), options).orElseThrow();
        return found.size() == 1
                ? whole
                : whole.with("the sheets " + Spelling.list(found.keySet())
                        + " all have the columns, and only the first is read; choose with --sheet (withSheet).");
    }
}

package org.shapefit.charts;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.Writer;
import java.util.Base64;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.text.Spelling;

/** The HTML of a {@link Report}, or of some of its sections. All text passes through {@link #escape}. */
final class Page {
    private static final String STYLE = """
            body { font: 16px/1.5 system-ui, sans-serif; color: #222; background: #fff; max-width: 70rem; margin: 2rem auto; padding: 0 1rem; }
            h1 { font-size: 1.4rem; } h2 { font-size: 1.1rem; margin-top: 2rem; border-bottom: 1px solid #ddd; }
            h1, p, li, code { overflow-wrap: anywhere; }
            .table { overflow-x: auto; } table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
            th, td { padding: .2rem 1.2rem .2rem 0; text-align: left; vertical-align: top; } th { border-bottom: 1px solid #999; } td.word { white-space: nowrap; }
            .charts { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(26rem, 100%), 1fr)); gap: 1rem; } img { width: 100%; }
            """;

    private final StringBuilder body = new StringBuilder();

    /** Adds the title, and a line below it. */
    Page heading(String title, String line) {
        body.append(element("h1", title)).append(element("p", line));
        return this;
    }

    /** Adds another page's sections. */
    Page and(Page other) {
        body.append(other.body);
        return this;
    }

    private static String escape(String text) {
        return Spelling.printable(text)
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;")
                .replace("'", "&#39;");
    }

    private static String element(String tag, String text) {
        return "<" + tag + ">" + escape(text) + "</" + tag + ">\n";
    }

    /** Adds a section, unless it has no items. */
    Page list(String heading, List<String> items) {
        if (!items.isEmpty()) {
            body.append(element("h2", heading)).append("<ul>");
            items.forEach(item -> body.append(element("li", item)));
            body.append("</ul>\n");
        }
        return this;
    }

    /** Adds a section whose first row names its columns, unless it has no other. */
    Page table(String heading, List<List<String>> rows) {
        if (rows.size() > 1) {
            body.append(element("h2", heading)).append("<div class=\"table\"><table>\n");
            for (int row = 0; row < rows.size(); row++) {
                String tag = row == 0 ? "th" : "td";
                body.append(rows.get(row).stream()
                        .map(cell -> cell.contains(" ")
                                ? element(tag, cell)
                                : "<" + tag + " class=\"word\">" + escape(cell) + "</" + tag + ">\n")
                        .collect(Collectors.joining("", "<tr>", "</tr>\n")));
            }
            body.append("</table></div>\n");
        }
        return this;
    }

    /** Writes the page, ending with the charts and any command. */
    void write(Writer out, String title, Figure figure, @Nullable String command) throws IOException {
        out.write(
                "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                        + element("title", title) + "<style>\n" + STYLE + "</style></head><body>\n" + body
                        + "<h2>Charts</h2><div class=\"charts\">\n");
        for (Figure panel : figure.split()) {
            ByteArrayOutputStream png = new ByteArrayOutputStream();
            panel.write(png);
            out.write("<img alt=\"" + escape(panel.toString()) + "\" src=\"data:image/png;base64,"
                    + Base64.getEncoder().encodeToString(png.toByteArray()) + "\">\n");
        }
        out.write("</div>" + (command == null ? "" : "<h2>Command</h2><p>" + element("code", command) + "</p>")
                + "</body></html>\n");
    }
}

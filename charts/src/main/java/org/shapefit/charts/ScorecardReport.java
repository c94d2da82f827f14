package org.shapefit.charts;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Scorecard;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.Access;

/** The rating table in a report: the single variables in one table, and each pair in a grid of its own. */
final class ScorecardReport {
    /** A variable or a pair with more lines than this is left to the CSV file. */
    private static final int MOST_LINES = 400;

    private final Table lines;
    private final Frame frame;

    /** The columns of figures, of which the last is shown in a grid. */
    private final List<String> figures;

    private ScorecardReport(Table lines) {
        this.lines = lines;
        frame = Access.get().frame(lines);
        figures = Lists.filter(List.of("effect", "relativity", "points"), lines.names()::contains);
    }

    /** Adds a scorecard to a page, or the reason why the model has none. */
    static Page add(Page page, Scorecard card) {
        Table lines;
        try {
            lines = card.table();
        } catch (IllegalArgumentException refusal) {
            return page.list("Rating table", List.of("There is none, since " + refusal.getMessage() + "."));
        }
        return new ScorecardReport(lines).addTo(page, card.notes());
    }

    private String text(String column, int line) {
        return lines.names().contains(column)
                ? Objects.requireNonNullElse(frame.column(column).label(line), "")
                : "";
    }

    private String figure(String column, int line) {
        double value = frame.numbers(column)[line];
        return Spelling.rounded(value, column.equals("effect") || column.equals("relativity") ? 4 : 7);
    }

    private Page addTo(Page page, List<String> given) {
        Map<List<String>, List<Integer>> tables = new LinkedHashMap<>();
        for (int line = 0; line < lines.rows(); line++) {
            tables.computeIfAbsent(
                            List.of(text("variable", line), text("variable2", line)), unused -> new ArrayList<>())
                    .add(line);
        }
        List<String> notes = new ArrayList<>(given);
        tables.forEach((names, own) -> {
            if (own.size() > MOST_LINES) {
                notes.add("The " + own.size() + " lines of "
                        + String.join(" by ", Lists.filter(names, name -> !name.isEmpty()))
                        + " are not shown; the scorecard's CSV table has them.");
            }
        });
        tables.values().removeIf(own -> own.size() > MOST_LINES);
        List<List<String>> single = new ArrayList<>();
        single.add(Lists.map(
                Stream.of(List.of("variable", "band", "exposure"), figures, List.of("note"))
                        .flatMap(List::stream)
                        .toList(),
                ScorecardReport::capital));
        tables.forEach((names, own) -> own.stream()
                .filter(line -> names.get(1).isEmpty())
                .forEach(line -> {
                    List<String> cells = new ArrayList<>(List.of(
                            line.equals(own.get(0)) ? names.get(0) : "", text("band", line), figure("exposure", line)));
                    figures.forEach(column -> cells.add(figure(column, line)));
                    cells.add(text("note", line));
                    single.add(cells);
                }));
        String title = figures.contains("points") ? "Scorecard" : "Rating table";
        page.table(title, single);
        tables.forEach((names, own) -> {
            if (!names.get(1).isEmpty()) {
                page.table(
                        capital(figures.get(figures.size() - 1)) + " by " + names.get(0) + " and " + names.get(1)
                                + ", with exposure in brackets",
                        grid(names, own));
            }
        });
        return page.list("How to read the " + title.toLowerCase(Locale.ROOT), notes);
    }

    private List<List<String>> grid(List<String> names, List<Integer> own) {
        List<String> heading = new ArrayList<>(List.of(names.get(0) + " ↓ " + names.get(1) + " →"));
        own.stream().map(line -> text("band2", line)).distinct().forEach(heading::add);
        Map<String, List<String>> rows = new LinkedHashMap<>();
        for (int line : own) {
            String note = text("note", line);
            rows.computeIfAbsent(text("band", line), band -> new ArrayList<>(List.of(band)))
                    .add(figure(figures.get(figures.size() - 1), line) + " (" + figure("exposure", line) + ")"
                            + (note.isEmpty() ? "" : " " + note));
        }
        return Lists.concat(List.of(heading), rows.values());
    }

    private static String capital(String word) {
        return Character.toUpperCase(word.charAt(0)) + word.substring(1);
    }
}

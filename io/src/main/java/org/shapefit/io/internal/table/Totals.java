package org.shapefit.io.internal.table;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the rows of totals, in a pass of its own over the whole table. A label is not enough, since Total may be a
 * level. Most of the row's numbers must be declared totals, or be the sums or the means of those above. That can happen
 * by chance, so it must hold in every row that has the same label.
 */
final class Totals {
    private static final Pattern TOTAL =
            Pattern.compile("(?iu)((grand |sub-?)?total(s|e|es)?|totaal|sum|summe|gesamt(summe)?)( ?\\(.*\\))?:?");
    private static final Pattern STATISTIC = Pattern.compile("(?i)(mean|average|median|sd|min|max|count):?");

    /** These are as often labels, so a row that has one is not named when its numbers show nothing. */
    private static final Pattern OTHER = Pattern.compile(
            "(?ius)(sub-?)?total .*|.* (total|average)|(all|overall|avg\\.?|ergebnis|gesamtergebnis|insgesamt|mittelwert|somme|suma|summa|итого|всего|合计|合計|总计|σ|∑):?");

    /** A subtotal may sum up the rows since any of this many earlier totals. */
    private static final int MOST_STARTS = 20;

    /** Beyond this many labels, a table's text is no totals, and new ones are passed over. */
    private static final int MOST_LABELS = 100_000;

    /** The rounding of a spreadsheet's sum, as a share of it. */
    private static final double ROUNDING = 1e-9;

    /** A mean that is shown without decimals says little, unless it is large enough to be right to this share. */
    private static final double WHOLE_MEAN = 0.005;

    private final int from;
    private final int to;

    /** The sums so far, and as they stood after the latest totals. */
    private final Sums sums;

    private final Deque<Sums> starts = new ArrayDeque<>();
    private final Map<String, Label> labels = new HashMap<>();
    private final Set<Long> proven = new HashSet<>();
    private final Set<Long> doubtful = new HashSet<>();
    private boolean afterTotal;
    private long lastOfData;

    /** The rows that share a label. Their lines are kept only while they may be totals, or look like them. */
    private static final class Label {
        private final List<Long> lines = new ArrayList<>();
        private int unproven;
        private int unlike;
    }

    /** Takes the columns of the table, which other cells may stand beside. */
    Totals(int from, int to) {
        this.from = from;
        this.to = to;
        sums = new Sums(to - from);
        starts.add(sums.copy());
    }

    /** Says whether a row has the label of a total, or a cell that is declared one. */
    static boolean isCandidate(Row row, int from, int to) {
        return row.hasTotals() || label(row, from, to) != null;
    }

    private static @Nullable String label(Row row, int from, int to) {
        for (int column = from; column < Math.min(to, row.size()); column++) {
            if (row.initial(column) >= 'A' && mayBeLabel(row.characters(), row.start(column), row.start(column + 1))) {
                String text = row.text(column);
                if (Stream.of(TOTAL, STATISTIC, OTHER)
                        .anyMatch(words -> words.matcher(text).matches())) {
                    return text.toLowerCase(Locale.ROOT);
                }
            }
        }
        return null;
    }

    /** A quick look at two letters at each end spares nearly every cell the patterns. */
    private static boolean mayBeLabel(char[] text, int from, int to) {
        if (text[from] > 'z' || to - from < 2) {
            return text[from] > 'z' && to - from <= "итого:".length();
        }
        return hasPair("to gr su ge me av sd mi ma co al ov er in so", text, from)
                || (to - from > " total".length() && hasPair("al ge", text, to - 2));
    }

    private static boolean hasPair(String pairs, char[] text, int at) {
        for (int k = 0; k < pairs.length(); k += 3) {
            if (pairs.charAt(k) == Character.toLowerCase(text[at])
                    && pairs.charAt(k + 1) == Character.toLowerCase(text[at + 1])) {
                return true;
            }
        }
        return false;
    }

    /** Takes the next row below the header. */
    void add(Row row) {
        String text = label(row, from, to);
        if (text == null && !row.hasTotals()) {
            afterTotal = false;
            lastOfData = sums.add(row, from, false) ? row.line() : lastOfData;
            return;
        }
        int numbers = 0;
        int matches = 0;
        for (int column = from; column < to; column++) {
            double[] values = Sums.readings(row, column);
            int at = column - from;
            if (row.isTotal(column) && !row.isEmpty(column)) {
                numbers++;
                matches++;
            } else if (!Double.isNaN(values[0]) && !sums.isConstantAt(at, values[0])) {
                double slack = slack(row.text(column), values[0]);
                numbers++;
                matches += text != null && starts.stream().anyMatch(start -> sums.explains(start, at, values, slack))
                        ? 1
                        : 0;
            }
        }
        // The rows of SD, Min and Max stand with the Mean above them.
        boolean total = 2 * matches > numbers
                || (text != null && afterTotal && !OTHER.matcher(text).matches());
        afterTotal = total;
        if (total) {
            if (starts.size() > MOST_STARTS) {
                starts.removeLast();
            }
            Sums origin = starts.removeFirst();
            starts.addFirst(sums.copy());
            starts.addFirst(origin);
        } else {
            sums.add(row, from, text != null);
        }
        if (text == null || row.hasTotals()) {
            (total ? proven : new HashSet<Long>()).add(row.line());
        } else if (labels.size() < MOST_LABELS || labels.containsKey(text)) {
            Label label = labels.computeIfAbsent(text, unused -> new Label());
            label.unproven += total ? 0 : 1;
            label.unlike += total || matches > 0 ? 0 : 1;
            if (label.unlike <= MOST_STARTS) {
                label.lines.add(row.line());
            }
        }
    }

    /** Returns how far a cell may be from what it sums up, by the digits that it shows. */
    private static double slack(String text, double value) {
        Matcher decimals = Pattern.compile("[.,](\\d+)\\D*$").matcher(text);
        double half = decimals.find()
                ? 0.5 * Math.pow(10, -decimals.group(1).length() - (text.contains("%") ? 2 : 0))
                : Math.min(0.5, WHOLE_MEAN * Math.abs(value));
        return half + ROUNDING * Math.abs(value);
    }

    /** Judges the labels, once every row has been added. */
    Totals settled() {
        labels.forEach((text, label) -> {
            long first = label.lines.get(0);
            boolean alone = label.lines.size() == 1
                    && (TOTAL.matcher(text).matches()
                            || (STATISTIC.matcher(text).matches() && first > lastOfData));
            if (label.unproven == 0) {
                proven.addAll(label.lines);
            } else if (alone || (2 * label.unlike < label.lines.size() && label.unlike <= MOST_STARTS)) {
                doubtful.addAll(label.lines);
            }
        });
        return this;
    }

    boolean isTotal(long line) {
        return proven.contains(line);
    }

    /** Says whether a row of data looks like a total: it alone has such a label, or some of its numbers are sums. */
    boolean looksLikeTotal(long line) {
        return doubtful.contains(line);
    }
}

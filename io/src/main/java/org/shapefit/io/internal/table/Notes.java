package org.shapefit.io.internal.table;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Set;
import org.shapefit.core.internal.text.Spelling;

/** What a reading skipped or assumed, with each kind of row counted and said once. */
final class Notes {
    /** What was odd about a row. */
    enum Kind {
        TITLE("skipped %s above the header"),
        UNITS("skipped %s of units or descriptions below the header"),
        COMMENT("skipped %s of comments"),
        FOOTER("skipped %s of notes below the table"),
        KEPT_UNITS("kept %s with words in place of numbers, as missing"),
        TOTAL("skipped %s of totals or averages of the rows above (--all-rows keeps them)"),
        KEPT_TOTAL("kept %s of totals or averages of the rows above"),
        LIKE_TOTAL("read %s as data, though labelled as a total or an average, since the numbers do not bear that out"),
        MERGED("gave a merged cell's value to %s below its first"),
        SUM("read %s as data, though it is the total of the rows above"),
        BESIDE("ignored the notes beside the table in %s"),
        SHORT("took the last cells as empty in %s with too few"),
        HIDDEN("read %s that the sheet hides"),
        STALE("read 0 from formulas that may never have been calculated, in %s; open and save the workbook to be sure");

        private final String sentence;

        Kind(String sentence) {
            this.sentence = sentence;
        }
    }

    private final String file;
    private final Map<Kind, LongSummaryStatistics> lines = new EnumMap<>(Kind.class);
    private final List<String> others = new ArrayList<>();
    private final Set<String> columns = new HashSet<>();

    Notes(String file) {
        this.file = file;
    }

    void add(Kind kind, long line) {
        lines.computeIfAbsent(kind, unused -> new LongSummaryStatistics()).accept(line);
    }

    void add(String sentence) {
        others.add(file + ": " + sentence);
    }

    /** Adds a sentence, unless there is one on the same column. */
    void addOnce(String column, String sentence) {
        if (columns.add(column)) {
            add(sentence);
        }
    }

    boolean has(Kind kind) {
        return lines.containsKey(kind);
    }

    List<String> sentences() {
        List<String> all = new ArrayList<>(others);
        lines.forEach((kind, at) -> all.add(file + ": "
                + kind.sentence.replace(
                        "%s",
                        Spelling.count(at.getCount(), "row") + (at.getCount() == 1 ? " (line " : " (from line ")
                                + at.getMin() + ")")
                + "."));
        return List.copyOf(all);
    }
}

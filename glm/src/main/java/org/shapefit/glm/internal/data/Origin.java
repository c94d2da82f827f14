package org.shapefit.glm.internal.data;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Where a user's column came from, with all that a model needs to read it again by rules of its own.
 *
 * @param shown the notation that the whole file shows
 * @param asked what the user said of it
 * @param order the levels of an ordered category, lowest first; otherwise empty
 * @param ticks for a duration, how many of its container's units make a second; otherwise 0
 */
public record Origin(
        Source source, Notation shown, Notation asked, Spellings spellings, Look look, List<String> order, double ticks)
        implements Serializable {
    /** That of a column which a program built. */
    public static final Origin PROGRAM = of(Source.VALUES);

    /** That of text in a database or a Dataset, which is read cell by cell. */
    public static final Origin CELLS = of(Source.CONTAINER);

    /** How the cells were kept. */
    public enum Source {
        /** As values, whose text is not to be read again. */
        VALUES,
        /** In a workbook or a Parquet file, where a number is not text. */
        CONTAINER,
        /** As text, so that a number without a spelling was written plainly. */
        TEXT,
        /** As text between semicolons, which go with decimal commas. */
        SEMICOLONS
    }

    /** How far cells that can be read as numbers or dates look like labels. */
    public enum Look {
        PLAIN,
        /** They have month names, year-months, short years or named currencies, which as a factor keep their text. */
        WORDY,
        /** They may be either, as CAD1, 2009-10, 1:10 and digits typed as text may, so their use decides. */
        CODED
    }

    private static Origin of(Source source) {
        return new Origin(source, Notation.NONE, Notation.NONE, Spellings.NONE, Look.PLAIN, List.of(), 0);
    }

    /** Says whether its numbers were written as text. */
    boolean isText() {
        return source == Source.TEXT || source == Source.SEMICOLONS;
    }

    /** Returns that of a column which has now been read, for good, in some notation. */
    public Origin settled(Notation notation) {
        return new Origin(Source.VALUES, notation, Notation.NONE, Spellings.NONE, Look.PLAIN, order, 0);
    }

    /** Returns that of some rows. */
    Origin select(IntStream rows) {
        return spellings.rows().length == 0
                ? this
                : new Origin(source, shown, asked, spellings.select(rows), look, order, ticks);
    }
}

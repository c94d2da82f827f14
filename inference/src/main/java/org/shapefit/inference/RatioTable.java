package org.shapefit.inference;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.inference.internal.bands.RatioText;

/** The {@link Ratios} along one column, with their limits. Immutable. */
public final class RatioTable {
    static final String HAZARD = "Hazard ratio";

    private final Heading heading;
    private final Frame places;
    private final Band band;
    private final int[] shown;
    private final List<String> warnings;

    /** What the ratios are; the reference is a row of the places. */
    record Heading(String kind, String column, int reference, double level, boolean simultaneous) {}

    RatioTable(Heading heading, Frame places, Band band, int[] shown, List<String> warnings) {
        this.heading = heading;
        this.places = places;
        this.band = band;
        this.shown = shown;
        this.warnings = List.copyOf(warnings);
    }

    /** Returns what they are, such as "Odds ratio". */
    public String kind() {
        return heading.kind();
    }

    /** Returns the column's name. */
    public String column() {
        return heading.column();
    }

    /** Returns the value or the level at which the ratio is 1. */
    public String reference() {
        return RatioText.cell(places.column(column()), heading.reference());
    }

    /** Returns the confidence level, such as 0.95. */
    public double level() {
        return heading.level();
    }

    /** Says whether the limits cover all the ratios at once. */
    public boolean isSimultaneous() {
        return heading.simultaneous();
    }

    /**
     * Returns the column, any others on which its ratios depend, and then {@code ratio}, {@code lower} and
     * {@code upper}. Each curve's rows come together. A predictor with one of those three names gains {@code _input}.
     */
    public Table table() {
        return curves().select(shown);
    }

    /** Returns the same columns on a fine grid, for drawing; of a factor, the same rows. */
    public Table curves() {
        List<String> added = List.of("ratio", "lower", "upper");
        Map<String, Column> columns = new LinkedHashMap<>();
        places.columns().forEach((name, own) -> columns.put(added.contains(name) ? name + "_input" : name, own));
        columns.put("ratio", new Column.Numbers(band.estimate()));
        columns.put("lower", new Column.Numbers(band.lower()));
        columns.put("upper", new Column.Numbers(band.upper()));
        return Access.get().table(Frame.of(places.size(), columns));
    }

    /** Returns sentences on anything that limits trust in them. */
    public List<String> warnings() {
        return warnings;
    }

    /** Returns a title and the table. The layout may change. */
    @Override
    public String toString() {
        return RatioText.title(this) + "\n" + Spelling.columns(RatioText.cells(this));
    }
}

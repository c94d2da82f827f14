package org.shapefit.examples;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import org.shapefit.glm.Table;
import org.shapefit.io.TableFile;

/** The published tables in {@code examples/data}, whose README gives their sources. */
final class SampleData {
    private SampleData() {}

    static Table read(String name) {
        try (InputStream stream =
                Objects.requireNonNull(SampleData.class.getResourceAsStream("/data/" + name + ".csv"), name)) {
            return TableFile.of(stream, name).read();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}

package org.shapefit.inference;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shapefit.glm.Table;

/** The sample tables, read without the io module, which lies above this one. */
final class Published {
    private Published() {}

    static Table read(String name) {
        try (Stream<String> lines = Files.lines(Path.of("..", "examples", "data", name + ".csv"))) {
            List<String[]> rows = lines.map(line -> line.split(",", -1)).toList();
            Table.Builder table = Table.builder();
            IntStream.range(0, rows.get(0).length).forEach(j -> {
                String[] cells = rows.stream().skip(1).map(row -> row[j]).toArray(String[]::new);
                if (Arrays.stream(cells).allMatch(cell -> cell.matches("-?[\\d.]*"))) {
                    table.add(
                            rows.get(0)[j],
                            Arrays.stream(cells)
                                    .mapToDouble(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
                                    .toArray());
                } else {
                    table.add(rows.get(0)[j], cells);
                }
            });
            return table.build();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}

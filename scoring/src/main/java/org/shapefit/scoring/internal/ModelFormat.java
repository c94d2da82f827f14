package org.shapefit.scoring.internal;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Heap;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.Tree;
import org.shapefit.glm.internal.spi.Access;

/** The envelope of a model file: its name, its version, and a checksum that shows any changed value. */
public final class ModelFormat {
    private static final String NAME = "shapefit-model";
    /** The newest version. A model is written in the oldest that can hold it, which older releases can then read. */
    private static final int VERSION = 3;

    /** The largest model within the limits of the fitter takes about half of this. */
    private static final long MOST_BYTES = 1 << 30;

    private ModelFormat() {}

    /** Writes a model. */
    public static void write(SavedModel model, Writer out) throws IOException {
        Map<String, Object> fields = model.fields();
        Json.write(
                new Fields()
                        .put("format", NAME)
                        .put("version", model.version())
                        .put("checksum", checksum(fields))
                        .put("model", fields)
                        .map(),
                out);
    }

    /** Reads a model from a file. */
    public static SavedModel read(Path path) throws IOException {
        Checks.require(!Files.isDirectory(path), path + ": it is a folder, not a model file");
        checkSize(path.toString(), Files.size(path));
        try (InputStream stream = Files.newInputStream(path)) {
            return read(stream, path.toString());
        }
    }

    /** Refuses a file too large to be read. Its numbers take about twice their text while they are parsed. */
    public static void checkSize(String name, long bytes) {
        Checks.require(
                bytes <= MOST_BYTES,
                name + ": the file is beyond the limit of " + (MOST_BYTES >> 20) + " MB for a model");
        Heap.require(name + ": reading the model", 2.0 * bytes / Double.BYTES, "save a smaller one");
    }

    /** Reads a model; the name is for messages. */
    public static SavedModel read(InputStream stream, String name) throws IOException {
        Tree file;
        try {
            file = JsonInput.read(stream, MOST_BYTES);
        } catch (JsonProcessingException | java.io.CharConversionException | IllegalArgumentException fault) {
            String place = fault instanceof JsonProcessingException json && json.getLocation() != null
                    ? " (line " + json.getLocation().getLineNr() + ")"
                    : "";
            throw new IllegalArgumentException(
                    name + ": this is not a ShapeFit model file, or it is damaged or cut short: it is not valid JSON"
                            + place,
                    fault);
        }
        Checks.require(
                file.has("format") && NAME.equals(file.get("format").value()),
                name + ": this is not a ShapeFit model file");
        if (file.get("version").value() instanceof Double version && version > VERSION) {
            throw new IllegalArgumentException(name + ": the model has format version " + Spelling.exact(version)
                    + ", newer than this ShapeFit's " + VERSION + "; upgrade ShapeFit");
        }
        try {
            Tree model = file.get("model");
            Checks.require(
                    IntStream.rangeClosed(1, VERSION)
                            .anyMatch(known -> known == file.get("version").number()),
                    "its version is unknown");
            Checks.require(
                    file.get("checksum").text().equals(checksum(model.value())),
                    "its content does not match its checksum");
            return switch (model.get("kind").text()) {
                case "glm" -> new SavedGlm(Access.get().read(model));
                case "centiles" -> SavedCentiles.read(model);
                case "isotonic" -> SavedUnsmoothed.read(SavedCurve.read(model), model);
                case "componentwise" -> SavedUnsmoothed.read(SavedEnvelope.read(model), model);
                case "calibration" -> SavedUnsmoothed.read(SavedCalibration.read(model), model);
                case "planes" -> SavedUnsmoothed.read(SavedPlanes.read(model), model);
                default ->
                    throw model.get("kind").wrong("glm, centiles, isotonic, componentwise, planes or calibration");
            };
        } catch (IllegalArgumentException | ArithmeticException fault) {
            throw new IllegalArgumentException(name + ": the model file is damaged: " + fault.getMessage(), fault);
        }
    }

    /** Returns a CRC-32 of the values alone, so that a tool which changes only layout or key order does no harm. */
    private static String checksum(@Nullable Object value) {
        CRC32 crc = new CRC32();
        add(crc, value);
        return HexFormat.of().toHexDigits((int) crc.getValue());
    }

    private static void add(CRC32 crc, @Nullable Object value) {
        if (value instanceof Map<?, ?> map) {
            map.keySet().stream().map(String::valueOf).sorted().forEach(key -> {
                add(crc, key);
                add(crc, map.get(key));
            });
        } else if (value instanceof List<?> list) {
            add(crc, list.size());
            list.forEach(item -> add(crc, item));
        } else if (value instanceof double[] numbers) {
            add(crc, Arrays.stream(numbers).boxed().toList());
        } else if (value instanceof Number number) {
            crc.update(ByteBuffer.allocate(Double.BYTES)
                    .putDouble(number.doubleValue() + 0.0)
                    .array());
        } else {
            crc.update(String.valueOf(value).getBytes(StandardCharsets.UTF_8));
            crc.update(0);
        }
    }
}

package org.shapefit.spark;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.Family;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.spi.Distribution;

/** The columns that a model can add. */
enum Output {
    RAW("setRawPredictionCol"),
    PROBABILITY("setProbabilityCol"),
    PREDICTION("setPredictionCol"),
    LOWER("setLowerCol"),
    UPPER("setUpperCol");

    /** The number of classes of an ordinal family that has not been fitted. */
    private static final int UNKNOWN = -1;

    private final String setter;

    Output(String setter) {
        this.setter = setter;
    }

    DataType type() {
        return this == RAW || this == PROBABILITY ? SQLDataTypes.VectorType() : DataTypes.DoubleType;
    }

    /** Returns the number of classes that a law gives probabilities for, or 0. */
    static int classes(Distribution law) {
        if (!law.levels().isEmpty()) {
            return law.levels().size();
        }
        return law.takesTrials()
                ? 2
                : law.name().equals(Access.get().law(Family.ordinal()).name()) ? UNKNOWN : 0;
    }

    /** Returns the outputs that a stage asks for, and refuses those that its model cannot give. */
    static Map<Output, StructField> chosen(ShapeParams stage, int classes, boolean hasBands) {
        Map<Output, String> names = new EnumMap<>(Map.of(
                RAW, stage.getRawPredictionCol(),
                PROBABILITY, stage.getProbabilityCol(),
                PREDICTION, stage.getPredictionCol()));
        if (stage instanceof GlmParams glm) {
            names.putAll(Map.of(LOWER, glm.getLowerCol(), UPPER, glm.getUpperCol()));
        }
        names.values().removeIf(String::isEmpty);
        Checks.require(
                classes != 0 || !(names.containsKey(RAW) || names.containsKey(PROBABILITY)),
                "rawPredictionCol and probabilityCol need a binomial or ordinal family, or an unsmoothed fit");
        Checks.require(
                hasBands || !(names.containsKey(LOWER) || names.containsKey(UPPER)),
                "lowerCol and upperCol need a model with bands, which this one lacks: it is unsmoothed, is one of several centiles, or fits every row");
        Map<Output, StructField> fields = new EnumMap<>(Output.class);
        names.forEach((output, name) -> fields.put(
                output,
                output.type().equals(DataTypes.DoubleType) || classes == UNKNOWN
                        ? DataTypes.createStructField(name, output.type(), true)
                        : DataTypes.createStructField(
                                name, output.type(), true, new AttributeGroup(name, classes).toMetadata())));
        return fields;
    }

    /** Returns a schema with some outputs added. */
    static StructType added(StructType schema, Map<Output, StructField> outputs) {
        StructType all = schema;
        for (Map.Entry<Output, StructField> output : outputs.entrySet()) {
            String name = output.getValue().name();
            Checks.require(
                    Arrays.stream(all.fieldNames()).noneMatch(name::equalsIgnoreCase),
                    "column " + Spelling.quote(name) + " exists already; choose another with "
                            + output.getKey().setter);
            all = all.add(output.getValue());
        }
        return all;
    }
}

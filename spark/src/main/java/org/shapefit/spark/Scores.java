package org.shapefit.spark;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.DenseVector;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.glm.internal.data.ColumnRule;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.RowReader;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.spi.CentileView;
import org.shapefit.glm.internal.spi.ModelView;
import org.shapefit.inference.internal.bands.Limits;
import org.shapefit.scoring.internal.SavedCentiles;
import org.shapefit.scoring.internal.SavedGlm;
import org.shapefit.scoring.internal.SavedModel;

/** A model's outputs as expressions of one row, which Spark can move, prune and filter around like any others. */
final class Scores implements Serializable {
    private static final long serialVersionUID = 1L;

    /** A weighted mean of zeros and ones may stray this far outside them by rounding. */
    private static final double ROUNDING = 1e-12;

    private final Packed model;
    private final Layout layout;
    private final @Nullable Invalid rule;
    private final double level;

    /** Each task parses the model when it meets its first row. */
    private transient volatile @Nullable Compiled compiled;

    /** Without a rule, an unseen level is treated as the model's file says, and a missing value gives null. */
    Scores(Packed model, Layout layout, @Nullable Invalid rule, double level) {
        this.model = model;
        this.layout = layout;
        this.rule = rule;
        this.level = level;
    }

    Column column(Output output) {
        UDF1<Row, @Nullable Object> function = row -> value(output, row);
        return functions
                .udf(function, output.type())
                .withName("shapefit_" + Spelling.of(output))
                .apply(functions.struct(layout.columns()));
    }

    private @Nullable Object value(Output output, Row row) {
        Compiled own = compiled;
        if (own == null) {
            own = new Compiled(Packed.parsed(model.json()));
            compiled = own;
        }
        RowReader.Values cells;
        double linked;
        try {
            cells = Cells.of(row, layout, own.rules);
            linked = own.linked.applyAsDouble(cells);
            if (rule == Invalid.ERROR && Double.isNaN(linked)) {
                throw new IllegalArgumentException(whyNoPrediction(cells));
            }
        } catch (IllegalArgumentException fault) {
            if (rule == Invalid.SKIP || rule == Invalid.KEEP) {
                return null;
            }
            throw new IllegalArgumentException(
                    fault.getMessage() + ". On Spark, handleInvalid can skip or keep such rows", fault);
        }
        return Double.isNaN(linked) ? null : own.output(output, cells, linked);
    }

    private String whyNoPrediction(RowReader.Values cells) {
        List<String> gaps = IntStream.range(0, layout.fields().size())
                .filter(j -> cells.labels()[j] == null && Double.isNaN(cells.numbers()[j]))
                .mapToObj(layout.fields()::get)
                .filter(field -> !model.inputs().fills().containsKey(field.name()))
                .map(field -> Spelling.quote(field.heading()))
                .toList();
        return gaps.isEmpty()
                ? "a row lies beyond the fitted data, where the model gives no prediction"
                : "a row has no value in " + Spelling.list(gaps);
    }

    private final class Compiled {
        private final @Nullable ModelView glm;
        private final List<ColumnRule> rules;

        /** A GLM's η, or any other model's prediction. */
        private final ToDoubleFunction<RowReader.Values> linked;

        private final Map<Output, ToDoubleFunction<Frame>> limits = new ConcurrentHashMap<>();

        Compiled(SavedModel saved) {
            rules = Lists.map(model.columns(), saved::rule);
            if (saved instanceof SavedGlm own) {
                Access access = Access.get();
                ModelView view = rule == null
                        ? own.model()
                        : access.view(access.model(own.model()).withUnseen(rule.unseen));
                ToDoubleBiFunction<double[], @Nullable String[]> etas = view.rowEtas();
                glm = view;
                linked = cells -> etas.applyAsDouble(cells.numbers(), cells.labels());
            } else if (saved instanceof SavedCentiles own) {
                Access access = Access.get();
                CentileView view = rule == null
                        ? own.model()
                        : access.centiles(access.model(own.model()).withUnseen(rule.unseen));
                ToDoubleBiFunction<double[], @Nullable String[]> values = view.rowPredictions(own.level());
                glm = null;
                linked = cells -> values.applyAsDouble(cells.numbers(), cells.labels());
            } else {
                glm = null;
                linked = cells -> saved.predict(cells.frame(model.columns()))[0];
            }
        }

        @Nullable
        Object output(Output output, RowReader.Values cells, double value) {
            double mean = glm == null ? value : glm.law().mean(value);
            return switch (output) {
                case PREDICTION -> Double.isNaN(mean) ? null : (Object) mean;
                case PROBABILITY -> new DenseVector(chances(value, mean));
                case RAW -> new DenseVector(raw(value));
                case LOWER, UPPER -> {
                    double limit = limits.computeIfAbsent(
                                    output,
                                    key -> Limits.ofMean(Objects.requireNonNull(glm), level, key == Output.UPPER))
                            .applyAsDouble(cells.frame(model.columns()));
                    yield Double.isNaN(limit) ? null : (Object) limit;
                }
            };
        }

        private double[] chances(double value, double mean) {
            ModelView view = glm;
            if (view != null && !view.law().levels().isEmpty()) {
                return Vectors.of(model.classes(), k -> view.law().chance(k, value));
            }
            if (mean < -ROUNDING || mean > 1 + ROUNDING) {
                throw new IllegalArgumentException(
                        "probabilityCol needs predictions from 0 to 1, but one is " + Spelling.exact(mean));
            }
            double chance = Math.max(0, Math.min(1, mean));
            return new double[] {1 - chance, chance};
        }

        private double[] raw(double value) {
            if (glm != null && !glm.law().levels().isEmpty()) {
                return Arrays.stream(chances(value, value)).map(Math::log).toArray();
            }
            double score = glm != null && glm.law().isFalling() ? -value : value;
            return new double[] {-score, score};
        }
    }
}

package org.shapefit.spark;

import java.io.Serializable;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import scala.Function1;

/**
 * A parameter that refuses a bad value, and says why. Spark asks it wherever a value is given: by a setter, by
 * {@code set}, in a {@code ParamMap} or grid, and in loading.
 */
final class CheckedParam extends Param<String> {
    private static final long serialVersionUID = 1L;

    private final Check check;

    /** Throws an IllegalArgumentException for a bad value. A stage is serialised with its parameters. */
    interface Check extends Serializable {
        void accept(String value);
    }

    CheckedParam(Params stage, String name, String doc, Check check) {
        super(stage, name, doc);
        this.check = check;
    }

    /** Returns one whose empty value means none, or the usual. */
    static Param<String> optional(Params stage, String name, String doc, Check check) {
        return new CheckedParam(stage, name, doc, value -> {
            if (!value.isEmpty()) {
                check.accept(value);
            }
        });
    }

    /** Returns one that names a column, or is empty for none. */
    static Param<String> optionalColumn(Params stage, String name, String doc) {
        return new CheckedParam(stage, name, doc, value -> {});
    }

    /** Returns one that must name a column. */
    static Param<String> column(Params stage, String name, String doc) {
        return new CheckedParam(stage, name, doc, value -> Checks.require(!value.isEmpty(), "it must name a column"));
    }

    /** Refuses null or a bad value, in the words with which MLlib begins. */
    static void validate(Param<?> param, @Nullable String value, Check check) {
        String refusal = param.parent() + " parameter " + param.name() + " given invalid value " + value;
        if (value == null) {
            throw new IllegalArgumentException(refusal);
        }
        try {
            check.accept(value);
        } catch (IllegalArgumentException fault) {
            throw new IllegalArgumentException(refusal + ": " + fault.getMessage(), fault);
        }
    }

    @Override
    public void validate(@Nullable String value) {
        validate(this, value, check);
    }

    @Override
    public Function1<String, Object> isValid() {
        return value -> accepts(() -> validate(value));
    }

    static boolean accepts(Runnable validation) {
        try {
            validation.run();
            return true;
        } catch (IllegalArgumentException refused) {
            return false;
        }
    }
}

package org.shapefit.spark;

import java.io.Serializable;
import org.apache.spark.ml.param.Param;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import scala.runtime.AbstractFunction1;

/** A parameter that names a column. */
public final class ColumnParam extends Param<String> {
    private static final long serialVersionUID = 1L;

    /** A method that returns this narrower type gets a bridge, which is the released signature in api.txt. */
    ColumnParam(Param<String> same) {
        super(same.parent(), same.name(), same.doc(), new NotNull());
    }

    /** Throws, since Spark fails in writing its own message for null. A lambda could not be serialised. */
    private static final class NotNull extends AbstractFunction1<@Nullable String, Object> implements Serializable {
        private static final long serialVersionUID = 1L;

        @Override
        public Object apply(@Nullable String name) {
            Checks.require(name != null, "weightCol and predictionCol must not be null; an empty name means no column");
            return true;
        }
    }
}

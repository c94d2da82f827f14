package org.shapefit.spark;

import org.apache.spark.ml.param.Param;

/** A parameter that names a column. */
public final class ColumnParam extends Param<String> {
    private static final long serialVersionUID = 1L;

    /** With this narrower type, the estimators keep the erased signatures that compiled programs call. */
    ColumnParam(Param<String> same) {
        super(same.parent(), same.name(), same.doc());
    }
}

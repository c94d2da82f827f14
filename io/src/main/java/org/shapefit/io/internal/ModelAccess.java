package org.shapefit.io.internal;

import org.shapefit.core.internal.access.Bridge;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.data.FitRecord;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.io.ModelFile;
import org.shapefit.scoring.internal.SavedModel;
import org.shapefit.scoring.internal.SavedUnsmoothed;

/** Opens a {@link ModelFile} to sibling modules, without widening what users see. */
public interface ModelAccess {
    /** {@link ModelFile} gives the one implementation. */
    Bridge<ModelAccess> BRIDGE = new Bridge<>(ModelFile.class);

    /** Returns the implementation. */
    static ModelAccess get() {
        return BRIDGE.get();
    }

    /** Returns a file's model. */
    SavedModel saved(ModelFile file);

    /** Returns an unsmoothed model or a calibration with the record of its fit. */
    default ModelFile recorded(ModelFile file, FitRecord fit) {
        SavedUnsmoothed own = (SavedUnsmoothed) saved(file);
        return file(new SavedUnsmoothed(own.function(), own.inputs(), fit, own.outcome()));
    }

    /** Returns the columns that an unsmoothed model or a calibration reads, by the rules of its fit. */
    default Frame matched(ModelFile file, Table table) {
        return ((SavedUnsmoothed) saved(file)).matched(Access.get().frame(table));
    }

    /** Wraps a model. */
    ModelFile file(SavedModel model);
}

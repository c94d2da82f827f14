package org.shapefit.io.internal;

import org.shapefit.core.internal.access.Bridge;
import org.shapefit.io.ModelFile;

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

    /** Wraps a model. */
    ModelFile file(SavedModel model);
}

package org.shapefit.glm.internal.likelihood;

import java.io.Serializable;
import java.lang.ref.SoftReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;
import org.shapefit.glm.internal.basis.SparseDesign;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.LocalRows;
import org.shapefit.glm.internal.data.Rows;
import org.shapefit.glm.internal.terms.Predictor;

/**
 * The design of any block of a model's rows. A fit passes over the same blocks many times, so those of rows in memory
 * are kept as far as a small budget goes, and while the heap has room. The others are made afresh, and are the same.
 */
public final class Designs implements Serializable {
    private static final long serialVersionUID = 1L;

    /** Beyond this many bytes, reading a design back from memory is little quicker than making it. */
    private static final long MOST_BYTES = 64L << 20;

    /** The budget is also at most this share of the heap. */
    private static final double SHARE = 0.125;

    /** A value, and a cubic's quarter of a place. */
    private static final int BYTES_AN_ENTRY = Double.BYTES + 1;

    private final Predictor predictor;
    private final transient @Nullable Frame whole;
    private final transient @Nullable AtomicReferenceArray<@Nullable SoftReference<SparseDesign>> kept;

    Designs(Predictor predictor, Rows rows) {
        this.predictor = predictor;
        // A law with coefficients of its own writes them into the design.
        whole = rows instanceof LocalRows local && predictor.firstOwn() == predictor.size() ? local.frame() : null;
        double budget = Math.min(
                (double) MOST_BYTES, SHARE * (double) Runtime.getRuntime().maxMemory());
        double blocks = budget / BYTES_AN_ENTRY / Rows.BLOCK / predictor.width();
        kept = whole == null
                ? null
                : new AtomicReferenceArray<>((int) Math.min(blocks, Math.ceil((double) whole.size() / Rows.BLOCK)));
    }

    Predictor predictor() {
        return predictor;
    }

    SparseDesign of(Frame block) {
        int place = whole == null || block.size() > Rows.BLOCK ? -1 : block.startIn(whole);
        if (kept == null || place < 0 || place % Rows.BLOCK != 0 || place / Rows.BLOCK >= kept.length()) {
            return predictor.design(block);
        }
        SoftReference<SparseDesign> known = kept.get(place / Rows.BLOCK);
        SparseDesign design = known == null ? null : known.get();
        if (design == null || design.rows() != block.size()) {
            design = predictor.design(block);
            kept.set(place / Rows.BLOCK, new SoftReference<>(design));
        }
        return design;
    }
}

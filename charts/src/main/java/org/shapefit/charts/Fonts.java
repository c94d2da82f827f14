package org.shapefit.charts;

import java.awt.Font;
import java.io.IOException;
import java.io.UncheckedIOException;

/** The check that text can be drawn, which on a server often it cannot. */
final class Fonts {
    private Fonts() {}

    static void check() {
        check(() -> new Font(Font.SANS_SERIF, Font.PLAIN, 12)
                .getStringBounds("x", new java.awt.font.FontRenderContext(null, true, true)));
    }

    /** Java fails in several ways, by what is absent and by its version, and none names the remedy. */
    static void check(Runnable measuring) {
        try {
            measuring.run();
        } catch (RuntimeException | LinkageError | InternalError failure) {
            throw new UncheckedIOException(new IOException(
                    "charts need a font, and Java cannot load one; on Debian, install fontconfig and fonts-dejavu-core",
                    failure));
        }
    }
}

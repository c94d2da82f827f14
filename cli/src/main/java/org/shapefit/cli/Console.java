package org.shapefit.cli;

import java.io.InputStream;
import java.io.PrintWriter;
import java.util.stream.Collectors;
import org.shapefit.core.internal.Spelling;

/** The standard streams of one run, and whether a person is watching them. */
record Console(InputStream in, PrintWriter out, PrintWriter err, boolean interactive) {
    void fail(String message) {
        err.println("shapefit: " + message.lines().map(Spelling::printable).collect(Collectors.joining("\n")));
    }

    void warn(String sentence) {
        err.println("shapefit: warning: " + Spelling.printable(sentence));
    }
}

package org.shapefit.cli;

import java.io.InputStream;
import java.io.PrintWriter;
import java.util.stream.Collectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.inference.ProgressListener;

/** The standard streams of one run, and whether a person is watching them. */
record Console(InputStream in, PrintWriter out, PrintWriter err, boolean interactive) {
    void fail(String message) {
        err.println("shapefit: " + message.lines().map(Spelling::printable).collect(Collectors.joining("\n")));
    }

    void warn(String sentence) {
        err.println("shapefit: warning: " + Spelling.printable(sentence));
    }

    /** Returns a listener that keeps one line on a terminal up to date, and wipes it at the end. */
    ProgressListener progress(String what) {
        return (done, total) -> {
            if (interactive && (done == total || 100L * done / total > 100L * (done - 1) / total)) {
                err.print(
                        done == total
                                ? "\r" + " ".repeat(what.length() + 6) + "\r"
                                : "\r" + what + " " + 100L * done / total + "%");
                err.flush();
            }
        };
    }
}

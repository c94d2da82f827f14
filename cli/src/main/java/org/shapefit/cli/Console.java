package org.shapefit.cli;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.shapefit.core.internal.text.Spelling;
import org.shapefit.inference.ProgressListener;
import org.shapefit.io.internal.Outputs;

/** The standard streams of one run, and whether a person is watching them. */
final class Console {
    private final InputStream in;
    private final OutputStream bytes;
    private final ByteArrayOutputStream text = new ByteArrayOutputStream();
    private final PrintWriter out = new PrintWriter(text, false, StandardCharsets.UTF_8);
    private final PrintWriter err;
    private final StatusLine status;
    private final Set<String> warnings = new LinkedHashSet<>();
    private boolean taken;

    Console(InputStream in, OutputStream out, PrintWriter err, boolean interactive) {
        this.in = in;
        bytes = out;
        this.err = err;
        long start = System.nanoTime();
        status = new StatusLine(err, () -> (System.nanoTime() - start) / 1_000_000);
        if (interactive) {
            status.start();
        }
    }

    InputStream in() {
        return in;
    }

    /** Returns the writer of results. A PrintWriter hides why it failed, so its text is kept until {@link #finish}. */
    PrintWriter out() {
        return out;
    }

    PrintWriter err() {
        return err;
    }

    StatusLine status() {
        return status;
    }

    /** Notes that an output is {@code -}, so that the result goes to standard error. */
    void take() {
        taken = true;
    }

    boolean isTaken() {
        return taken;
    }

    /** Returns outputs of which {@code -} is standard output. */
    Outputs outputs() {
        if (taken) {
            status.end();
        }
        return new Outputs(bytes);
    }

    void finish() throws IOException {
        status.end();
        out.flush();
        text.writeTo(bytes);
        bytes.flush();
    }

    void fail(String message) {
        status.println("shapefit: " + message.lines().map(Spelling::printable).collect(Collectors.joining("\n")));
    }

    /** Prints a warning, unless it has been given. */
    void warn(String sentence) {
        if (warnings.add(sentence)) {
            status.println("shapefit: warning: " + Spelling.printable(sentence));
        }
    }

    List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** Returns a listener that shows what share of some work is done. */
    ProgressListener progress(String what) {
        return (done, total) -> status.share(what, done, total);
    }
}

package org.shapefit.cli;

import java.io.PrintWriter;
import java.util.Timer;
import java.util.TimerTask;
import java.util.function.LongSupplier;

/**
 * One line on a terminal that says what a command is doing, and for how long it has run. A quick command shows none.
 */
final class StatusLine {
    /** A wait shorter than this, in milliseconds, needs no explanation. */
    private static final long QUIET = 1500;

    private static final long BETWEEN_DRAWINGS = 200;

    private final PrintWriter terminal;
    private final LongSupplier elapsed;
    private String stage = "";

    /** A count of replicates or models, which goes before the stage that one of them is at. */
    private String share = "";

    private String shown = "";
    private boolean ended;

    /** Takes the milliseconds since the command began. */
    StatusLine(PrintWriter terminal, LongSupplier elapsed) {
        this.terminal = terminal;
        this.elapsed = elapsed;
    }

    /** Draws the line from now on, on a thread of its own, since one stage may take long. */
    void start() {
        new Timer("status", true)
                .schedule(
                        new TimerTask() {
                            @Override
                            public void run() {
                                draw();
                            }
                        },
                        QUIET,
                        BETWEEN_DRAWINGS);
    }

    synchronized void stage(String now) {
        stage = now;
    }

    synchronized void share(String what, long done, long total) {
        share = done == total ? "" : what + " " + 100 * done / total + "%";
    }

    synchronized void draw() {
        String doing = share.isEmpty() ? stage : share;
        long time = elapsed.getAsLong();
        if (!ended && time >= QUIET && !doing.isEmpty()) {
            show(time / 1000 + " s: " + doing);
        }
    }

    /** Prints a line that stays, in this one's place. */
    synchronized void println(String line) {
        show("");
        terminal.println(line);
    }

    /** Wipes the line for good. */
    synchronized void end() {
        show("");
        ended = true;
    }

    private void show(String text) {
        if (!text.equals(shown)) {
            terminal.print("\r" + text + " ".repeat(Math.max(0, shown.length() - text.length()))
                    + (text.isEmpty() ? "\r" : ""));
            terminal.flush();
            shown = text;
        }
    }
}

package org.shapefit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;

class StatusLineTest {
    private final StringWriter screen = new StringWriter();
    private long now;
    private final StatusLine line = new StatusLine(new PrintWriter(screen), () -> now);

    private String drawnAt(long time) {
        now = time;
        screen.getBuffer().setLength(0);
        line.draw();
        return screen.toString();
    }

    @Test
    void aQuickCommandShowsNothing() {
        line.stage("taking step 1");
        assertThat(drawnAt(900)).isEmpty();
        line.end();
        assertThat(screen.toString()).isEmpty();
        assertThat(drawnAt(5000)).isEmpty();
    }

    @Test
    void aSlowOneShowsItsStageOrItsShareAndLeavesNothingBehind() {
        line.stage("taking step 12");
        assertThat(drawnAt(2100)).isEqualTo("\r2 s: taking step 12");
        assertThat(drawnAt(2300)).isEmpty();
        line.share("fitting", 1, 4);
        assertThat(drawnAt(3000)).isEqualTo("\r3 s: fitting 25%   ");
        line.println("a warning");
        assertThat(screen.toString()).endsWith("\r" + " ".repeat(16) + "\ra warning" + System.lineSeparator());
        line.share("fitting", 4, 4);
        assertThat(drawnAt(4000)).isEqualTo("\r4 s: taking step 12");
        line.end();
        assertThat(screen.toString()).endsWith("\r" + " ".repeat(19) + "\r");
    }
}

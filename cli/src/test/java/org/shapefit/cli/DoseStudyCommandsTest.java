package org.shapefit.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class DoseStudyCommandsTest {
    private static final Path PLANTS = Run.DATA.resolve("plant_growth.csv");

    /** multcomp's glht on PlantGrowth, with mcp(group = "Dunnett"), gives the p-values 0.323 and 0.153. */
    @Test
    void contrastsAreListed() throws IOException {
        JsonNode found = Run.of("test", PLANTS, "weight ~ group", "--term", "group", "--contrasts", "dunnett", "--json")
                .json()
                .get("contrasts");
        assertThat(found.get("alternative").asText()).isEqualTo("two-sided");
        assertThat(found.get("pValue").asDouble()).isCloseTo(0.1535, within(1e-3));
        assertThat(found.at("/comparisons/0/label").asText()).isEqualTo("trt1 vs ctrl");
        assertThat(found.at("/comparisons/0/pValue").asDouble()).isCloseTo(0.3227, within(1e-3));
        Run.of("test", PLANTS, "weight ~ group", "--term", "group", "--contrasts", "dunnet")
                .assertRefused("did you mean 'dunnett'");
        Run.of("test", PLANTS, "weight ~ group", "--minimum-dose", "group", "--contrasts", "dunnett")
                .assertRefused("needs --term");
    }

    /** R's power.t.test(delta = 1, power = 0.8) needs 13.1 a group on one side, and 16.7 on two. */
    @Test
    void powerFindsBothSizes() throws IOException {
        JsonNode found = Run.of("power", "--means", "-1,-2", "--sd", 1, "--power", 0.8, "--json")
                .json();
        assertThat(found.get("shape").asText()).isEqualTo("decreasing");
        assertThat(found.at("/ordered/total").asInt()).isEqualTo(28);
        assertThat(found.at("/unorderedForPower/sizes/0").asInt()).isEqualTo(17);
        Run.of("power", "--means", "1,2", "--sizes", 5).assertRefused("needs --sd");
        Run.of("power", "--risks", "0.1,0.2").assertRefused("--sizes", "--power");
    }
}

package org.shapefit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What only a real process shows: its standard streams, its heap, signals and the launcher. */
@org.junit.jupiter.api.condition.EnabledOnOs(org.junit.jupiter.api.condition.OS.LINUX)
class ShellTest {
    @TempDir
    Path folder;

    @BeforeEach
    void writeData() throws IOException {
        Files.writeString(folder.resolve("d.csv"), "x,y\n1,2\n2,4\n3,7\n");
        Run.of("fit", folder.resolve("d.csv"), "y ~ x", "--save", folder.resolve("m.json"));
    }

    /** Runs a script in which $SF is the command line, and returns all that it prints. */
    private String shell(String script) throws IOException {
        ProcessBuilder builder = new ProcessBuilder("sh", "-c", script)
                .directory(folder.toFile())
                .redirectErrorStream(true);
        builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
        builder.environment()
                .put(
                        "SF",
                        Path.of(System.getProperty("java.home"), "bin", "java") + " -Xmx32m -XX:+UseSerialGC "
                                + Main.class.getName());
        return new String(builder.start().getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }

    @Test
    void aLogIsAppendedToAndAnInputIsKept() throws IOException {
        assertThat(shell("echo before > log; $SF fit d.csv 'y ~ x' --out /dev/stdout >> log; cat log"))
                .startsWith("before\nx,y,fitted\n")
                .contains("Deviance");
        assertThat(shell("$SF fit - 'y ~ x' --out d.csv < d.csv; cat d.csv"))
                .contains("never overwritten")
                .endsWith("3,7\n");
    }

    @Test
    void aFullDiskIsNamed() throws IOException {
        assertThat(shell("LC_ALL=C $SF predict m.json d.csv > /dev/full; echo status $?"))
                .contains("standard output could not be written: No space", "status 1");
    }

    /** Two columns of these rows would fill half the heap, and their growth the rest. */
    @Test
    void predictStreamsAndNamesAClosedPipe() throws IOException {
        assertThat(shell("(echo x; seq 1000000) | LC_ALL=C $SF predict m.json - | head -n 1"))
                .contains("x,prediction", "Broken pipe")
                .doesNotContain("memory");
    }

    @Test
    void aSignalLeavesNoTemporaryFile() throws IOException {
        assertThat(
                        shell(
                                "(echo x; seq 3000000) > big.csv; $SF predict m.json big.csv --out o.csv & p=$!; until ls -A | grep -q -e tmp -e o.csv || ! kill -0 $p; do sleep 0.01; done; kill $p; wait; ls -A"))
                .contains("big.csv")
                .doesNotContain("tmp");
    }

    /** A stand-in for Java prints what the launcher gives it. */
    @Test
    void theLauncherYieldsToAnotherCollectorAndMendsTheLocale() throws IOException {
        Files.copy(Path.of("..", "shapefit"), folder.resolve("shapefit"));
        String setUp =
                "mkdir -p bin cli/target; touch cli/target/shapefit.jar; printf '#!/bin/sh\\necho \"$LC_ALL $*\"' > bin/java; chmod +x bin/java; export JAVA_HOME=$PWD; unset LC_ALL LC_CTYPE; ";
        assertThat(shell(setUp + "LANG=xx_XX.UTF-8 JAVA_OPTS=-XX:+UseG1GC sh shapefit --help"))
                .contains("C.UTF-8 ", "UseG1GC")
                .doesNotContain("Parallel");
    }

    /** A stand-in for Java, whose version is $JDK, logs each archive that it is told to make. */
    @Test
    void eachJdkMakesItsOwnClassArchiveOnce() throws IOException {
        Files.copy(Path.of("..", "shapefit"), folder.resolve("shapefit"));
        Files.writeString(Files.createDirectory(folder.resolve("bin")).resolve("java"), """
                #!/bin/sh
                for word; do
                  case $word in
                    -Xinternalversion) echo "$JDK" ;;
                    -XX:ArchiveClassesAtExit=*) echo "$JDK" >"${word#*=}"; echo "$JDK makes" >>log ;;
                    -XX:SharedArchiveFile=*) echo "$JDK uses $(cat "${word#*=}")" >>log ;;
                  esac
                done
                """);
        shell("mkdir -p cli/target; touch -t 202001010000 cli/target/shapefit.jar; chmod +x bin/java;"
                + " for v in 17 25 17; do JDK=$v JAVA_HOME=$PWD sh shapefit; done");
        assertThat(Files.readAllLines(folder.resolve("log")))
                .containsExactly("17 makes", "17 uses 17", "25 makes", "25 uses 25", "17 uses 17");
    }

    @Test
    void aFolderOfPartsIsReadAndNeverWrittenTo() throws IOException {
        Path part = Files.createDirectories(folder.resolve("t/k=1")).resolve("part-0");
        Path sample = Path.of("../io/src/test/resources/parquet/delta.parquet");
        Files.copy(sample, part);
        Files.createLink(folder.resolve("link"), part);
        assertThat(shell("$SF fit t 'int ~ double' --out o.csv >/dev/null 2>&1; wc -l <o.csv"))
                .isEqualTo("701\n");
        for (String output : new String[] {"t/k=1/part-0", "t/new.csv", "link"}) {
            assertThat(Run.of("fit", folder.resolve("t"), "int ~ double", "--out", folder.resolve(output))
                            .err())
                    .contains(output, "never");
        }
        assertThat(part).hasSameBinaryContentAs(sample);
    }
}

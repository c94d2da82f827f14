package org.shapefit.io;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Assumptions;
import org.shapefit.core.internal.linalg.Lists;

/**
 * A PostgreSQL server for the tests, from Debian's package. It starts when first needed, listens only on a socket in a
 * private temporary folder, and goes with that folder when the JVM ends.
 */
final class Postgres {
    private static final String ABSENT = "PostgreSQL is not installed, so its tests are skipped."
            + " On Debian, `apt-get install postgresql` adds it.";

    /** The server refuses to run as root, who then uses the account that the package made. */
    private static final boolean IS_ROOT = "root".equals(System.getProperty("user.name"));

    private static final String ACCOUNT = "postgres";
    private static final Optional<Path> PROGRAMS = programs();
    private static @Nullable Postgres running;

    private final Path folder;

    private Postgres(Path folder) {
        this.folder = folder;
    }

    private static Optional<Path> programs() {
        Optional<Path> newest = Arrays.stream(
                        Objects.requireNonNullElse(new File("/usr/lib/postgresql").listFiles(), new File[0]))
                .map(version -> version.toPath().resolve("bin"))
                .filter(bin -> Files.isExecutable(bin.resolve("initdb")))
                .max(Comparator.naturalOrder());
        if (newest.isEmpty()) {
            System.err.println(ABSENT);
        }
        return newest;
    }

    /** Runs statements in a transaction that is then undone, and returns the lines that they print. */
    static List<String> run(List<String> statements) throws SQLException {
        Assumptions.assumeTrue(PROGRAMS.isPresent(), ABSENT);
        try {
            Postgres server = server();
            Path script = Files.createTempFile(server.folder, "script", ".sql");
            Files.writeString(script, "BEGIN;\n" + String.join(";\n", statements) + ";\nROLLBACK;\n");
            return server.call(
                    List.of(),
                    "psql",
                    "-XqAt",
                    "--set=ON_ERROR_STOP=1",
                    "--host=" + server.folder,
                    "--username=" + ACCOUNT,
                    "--file=" + script);
        } catch (IOException failure) {
            throw new SQLException(failure.getMessage(), failure);
        }
    }

    private static synchronized Postgres server() throws IOException {
        Postgres server = running;
        if (server == null) {
            server = new Postgres(Files.createTempDirectory("shapefit-pg"));
            running = server;
            Runtime.getRuntime().addShutdownHook(new Thread(server::stop));
            server.start();
        }
        return server;
    }

    private void start() throws IOException {
        if (IS_ROOT) {
            Files.setOwner(
                    folder,
                    folder.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName(ACCOUNT));
        }
        manage("initdb", "--no-sync", "--auth=trust", "--username=" + ACCOUNT, "--encoding=UTF8", "--locale=C");
        manage(
                "pg_ctl",
                "start",
                "--log=server.log",
                "--options=-c listen_addresses= -k '" + folder + "' -c fsync=off -c client_min_messages=error");
    }

    private synchronized void stop() {
        try {
            if (Files.exists(folder.resolve("data/postmaster.pid"))) {
                manage("pg_ctl", "stop", "--mode=immediate");
            }
            try (Stream<Path> files = Files.walk(folder)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(file);
                }
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** Runs one of the server's own programs. Being synchronized, it lets a start finish before a stop. */
    private synchronized void manage(String program, String... arguments) throws IOException {
        call(IS_ROOT ? List.of("/sbin/runuser", "-u", ACCOUNT, "--") : List.of(), program, arguments);
    }

    private List<String> call(List<String> prefix, String program, String... arguments) throws IOException {
        List<String> start = Lists.concat(
                prefix, List.of(PROGRAMS.orElseThrow().resolve(program).toString()));
        ProcessBuilder builder = new ProcessBuilder(Lists.concat(start, List.of(arguments)))
                .directory(folder.toFile())
                .redirectErrorStream(true);
        // The user's own settings might lead to another server.
        builder.environment().keySet().removeIf(name -> name.startsWith("PG"));
        builder.environment().put("PGDATA", folder.resolve("data").toString());
        builder.environment().put("PGCLIENTENCODING", "UTF8");
        Process process = builder.start();
        List<String> lines = process.inputReader(StandardCharsets.UTF_8).lines().toList();
        if (process.onExit().join().exitValue() != 0) {
            throw new IOException(program + " failed: " + String.join("\n", lines));
        }
        return lines;
    }
}

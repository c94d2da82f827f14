package org.shapefit.cli;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.shapefit.core.InfeasibleException;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.parallel.Progress;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The entry point. Exit status 0 is done, 2 is bad input, and 1 is anything else. */
@Command(
        name = "shapefit",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        versionProvider = Main.Version.class,
        description = "Regression under a known shape: monotone, convex and constrained models.",
        synopsisSubcommandLabel = "COMMAND")
public final class Main {
    private static final int BAD_INPUT = 2;

    private Main() {}

    /** Runs one command and exits. */
    public static void main(String[] args) {
        System.setProperty("java.awt.headless", "true");
        System.exit(run(
                args,
                new Console(
                        System.in,
                        new java.io.FileOutputStream(java.io.FileDescriptor.out),
                        writer(java.io.FileDescriptor.err),
                        Boolean.getBoolean("shapefit.terminal") || isTerminal())));
    }

    /**
     * Java knows only of its input and output, so the launcher tells of standard error. Some later JDKs give a console
     * even to a pipe, and add a method that tells.
     */
    @SuppressWarnings("SystemConsoleNull")
    private static boolean isTerminal() {
        java.io.Console console = System.console();
        try {
            return console != null
                    && (Boolean) java.io.Console.class.getMethod("isTerminal").invoke(console);
        } catch (ReflectiveOperationException olderJdk) {
            return true;
        }
    }

    private static PrintWriter writer(java.io.FileDescriptor stream) {
        return new PrintWriter(new BufferedWriter(
                new OutputStreamWriter(new java.io.FileOutputStream(stream), StandardCharsets.UTF_8)));
    }

    static int run(String[] args, Console console) {
        CommandLine line = new CommandLine(new Main());
        Map<String, Supplier<Object>> commands = new LinkedHashMap<>();
        commands.put("isotonic", () -> new IsotonicCommand(console));
        commands.put("fit", () -> new FitCommand(console));
        commands.put("predict", () -> new PredictCommand(console));
        commands.put("ratios", () -> new RatiosCommand(console));
        commands.put("test", () -> new TestCommand(console));
        commands.put("interval", () -> new IntervalCommand(console));
        commands.put("power", () -> new PowerCommand(console));
        commands.put("search", () -> new SearchCommand(console));
        commands.put("evaluate", () -> new EvaluateCommand(console));
        commands.put("calibrate", () -> new CalibrateCommand(console));
        commands.put("stability", () -> new StabilityCommand(console));
        commands.put("export", () -> new ExportCommand(console));
        // Building a command costs start-up time, so only the one named is built.
        commands.forEach((name, command) -> {
            if (args.length == 0 || !commands.containsKey(args[0]) || name.equals(args[0])) {
                line.addSubcommand(name, command.get());
            }
        });
        line.setOut(console.out()).setErr(console.err()).setExpandAtFiles(false).setUsageHelpWidth(100);

        // A value such as '-height >= 0' would be taken for -h.
        line.setAllowOptionsAsOptionParameters(
                Arrays.stream(args).anyMatch(word -> word.matches("(?s)(--[a-z]+=)?-[hV].+")));
        line.setParameterExceptionHandler((fault, given) -> {
            console.fail(fault.getMessage() + "\nSee '"
                    + fault.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
            return BAD_INPUT;
        });
        line.setExecutionExceptionHandler((fault, command, parsed) -> report(fault, console));
        int status;
        try {
            status = Progress.watched(console.status()::stage, () -> line.execute(args));
        } catch (OutOfMemoryError full) {
            console.fail("out of memory; give Java a larger heap, as in JAVA_OPTS=-Xmx8g");
            status = 1;
        }
        try {
            console.finish();
        } catch (IOException failure) {
            console.fail("standard output could not be written: " + failure.getMessage());
            status = 1;
        }
        console.err().flush();
        return status;
    }

    private static int report(Exception fault, Console console) {
        if (fault instanceof UncheckedIOException wrapped) {
            return report(Objects.requireNonNull(wrapped.getCause()), console);
        }
        if (fault instanceof FileSystemException file) {
            console.fail(file.getFile() + ": "
                    + (file instanceof NoSuchFileException
                            ? "there is no such file"
                            : file instanceof AccessDeniedException ? "permission denied" : file.getReason()));
            return BAD_INPUT;
        }
        boolean badInput = fault instanceof IllegalArgumentException || fault instanceof InfeasibleException;
        if (badInput || fault instanceof SolverException || fault instanceof IOException) {
            console.fail(String.valueOf(fault.getMessage()));
        } else {
            console.fail("internal error; please report it with the lines below");
            console.status().end();
            fault.printStackTrace(console.err());
        }
        return badInput ? BAD_INPUT : 1;
    }

    /** Reads the version from the jar's manifest. */
    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {
                "shapefit "
                        + Objects.requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "(unpackaged)")
            };
        }
    }
}

package org.shapefit.io.internal;

import java.io.BufferedOutputStream;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Outputs that are written in full beside their targets, and then take the targets' names together or not at all. */
public final class Outputs implements AutoCloseable {
    /** The most links that are followed, as on Linux. */
    private static final int MOST_LINKS = 40;

    /**
     * The temporary files that a signal must not leave behind. It is also the lock that keeps one from being made
     * meanwhile.
     */
    private static final Set<Path> UNFINISHED = new HashSet<>();

    static {
        try {
            Runtime.getRuntime().addShutdownHook(new Thread(() -> {
                synchronized (UNFINISHED) {
                    UNFINISHED.forEach(file -> file.toFile().delete());
                }
            }));
        } catch (IllegalStateException ending) {
            // The caller is itself a shutdown hook, which no signal stops.
            UNFINISHED.clear();
        }
    }

    private final Map<Path, Path> staged = new LinkedHashMap<>();
    private final Map<Spool, Path> inPlace = new LinkedHashMap<>();
    private final @Nullable OutputStream dash;

    /** Takes every path for a file's name. */
    public Outputs() {
        dash = null;
    }

    /** Writes the path {@code -} to a stream. */
    public Outputs(OutputStream dash) {
        this.dash = dash;
    }

    /** What goes into a file. */
    @FunctionalInterface
    public interface Bytes {
        /** Writes the content, leaving the stream open. */
        void writeTo(OutputStream out) throws IOException;
    }

    /** What goes into a UTF-8 file. */
    @FunctionalInterface
    public interface Text {
        /** Writes the content, leaving the writer open. */
        void writeTo(Writer out) throws IOException;
    }

    /** Returns text as bytes. */
    public static Bytes utf8(Text text) {
        return out -> {
            Writer writer = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
            text.writeTo(writer);
            writer.flush();
        };
    }

    /** Writes one file atomically. */
    public static void write(Path target, Bytes content) throws IOException {
        try (Outputs outputs = new Outputs()) {
            outputs.add(target, content);
            outputs.commit();
        }
    }

    /** Says whether a path is {@code -}. */
    public static boolean isDash(Path path) {
        return path.toString().equals("-");
    }

    /** Says whether two paths lead to one file that exists. */
    public static boolean isSame(Path one, Path other) throws IOException {
        return Files.exists(one) && Files.exists(other) && Files.isSameFile(one, other);
    }

    /**
     * Returns what a write would reach through any links, even to a new file. Refuses a folder, a read-only file, or a
     * path in no folder.
     */
    public static Path resolve(Path target) throws IOException {
        if (Files.isDirectory(target)) {
            throw new FileSystemException(target.toString(), null, "it is a folder, not a file");
        }
        if (Files.isRegularFile(target)
                && (!Files.isWritable(target)
                        || (isPosix(target)
                                && Files.getPosixFilePermissions(target).stream()
                                        .noneMatch(right -> right.name().endsWith("WRITE"))))) {
            throw new FileSystemException(target.toString(), null, "it is read-only");
        }
        Path path = target.toAbsolutePath();
        for (int links = 0; links < MOST_LINKS; links++) {
            Path folder = Objects.requireNonNull(path.getParent());
            if (!Files.isDirectory(folder)) {
                throw new FileSystemException(target.toString(), null, "its folder does not exist");
            }
            path = folder.toRealPath().resolve(path.getFileName());
            if (isDescriptor(path) || !Files.isSymbolicLink(path)) {
                return path;
            }
            path = path.resolveSibling(Files.readSymbolicLink(path));
        }
        throw new FileSystemException(target.toString(), null, "its links go round in a circle");
    }

    /** Such a path names a file that is already open, and perhaps being appended to. */
    private static boolean isDescriptor(Path real) {
        return real.toString().matches("/(dev|proc/.*)/fd/\\d+");
    }

    private static boolean isPosix(Path path) {
        return path.getFileSystem().supportedFileAttributeViews().contains("posix");
    }

    /**
     * Writes a file under a temporary name. A device, a pipe or an open file cannot be replaced, so its content is kept
     * until the commit.
     */
    public void add(Path target, Bytes content) throws IOException {
        Path real = dash != null && isDash(target) ? target : resolve(target);
        if (isDash(real)
                || isDescriptor(real)
                || isSame(real, Path.of("/dev/stdout"))
                || (Files.exists(real) && !Files.isRegularFile(real))) {
            Spool spool = new Spool();
            inPlace.put(spool, real);
            content.writeTo(spool);
            return;
        }
        Path temporary = real.resolveSibling(".shapefit-" + UUID.randomUUID() + ".tmp");
        try (FileChannel channel = create(temporary)) {
            staged.put(temporary, real);
            if (Files.exists(real) && isPosix(real)) {
                Files.setPosixFilePermissions(temporary, Files.getPosixFilePermissions(real));
            }
            OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel));
            content.writeTo(out);
            out.flush();
            channel.force(false);
        } catch (AccessDeniedException denied) {
            throw new AccessDeniedException(target.toString());
        } catch (IOException failure) {
            throw unwritten(target.toString(), failure);
        }
    }

    private static FileChannel create(Path temporary) throws IOException {
        synchronized (UNFINISHED) {
            UNFINISHED.add(temporary);
            return FileChannel.open(temporary, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        }
    }

    private static IOException unwritten(String name, IOException cause) {
        return new IOException(
                name + " could not be written: "
                        + (cause instanceof FileSystemException file && file.getReason() != null
                                ? file.getReason()
                                : cause.getMessage()),
                cause);
    }

    /** Writes what goes in place, which is the likelier to fail, and then gives every file its name. */
    public void commit() throws IOException {
        for (Map.Entry<Spool, Path> output : inPlace.entrySet()) {
            Path real = output.getValue();
            InputStream content = Channels.newInputStream(output.getKey().reader());
            // Opened afresh, standard output would have a position of its own, and the two would write over each other.
            OutputStream open = isDash(real)
                    ? dash
                    : isSame(real, Path.of("/dev/stdout")) ? new FileOutputStream(FileDescriptor.out) : null;
            try (OutputStream own = open == null
                    ? Files.newOutputStream(real, StandardOpenOption.APPEND)
                    : OutputStream.nullOutputStream()) {
                content.transferTo(open == null ? own : open);
            } catch (IOException failure) {
                throw failure instanceof AccessDeniedException
                        ? failure
                        : unwritten(open == null ? real.toString() : "standard output", failure);
            }
        }
        synchronized (UNFINISHED) {
            for (Map.Entry<Path, Path> file : staged.entrySet()) {
                Files.move(file.getKey(), file.getValue(), StandardCopyOption.ATOMIC_MOVE);
            }
        }
    }

    /** Deletes whatever was not committed. */
    @Override
    public void close() throws IOException {
        for (Spool spool : inPlace.keySet()) {
            spool.close();
        }
        synchronized (UNFINISHED) {
            for (Path temporary : staged.keySet()) {
                Files.deleteIfExists(temporary);
                UNFINISHED.remove(temporary);
            }
        }
    }
}

package org.shapefit.io.internal;

import java.io.BufferedOutputStream;
import java.io.BufferedWriter;
import java.io.IOException;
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
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;

/** Files that are written in full beside their targets, and take the targets' names together or not at all. */
public final class Outputs implements AutoCloseable {
    private final Map<Path, Path> staged = new LinkedHashMap<>();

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

    /** Returns the file that a write would replace, through any links; refuses a folder, or a path in no folder. */
    public static Path resolve(Path target) throws IOException {
        if (Files.isDirectory(target)) {
            throw new FileSystemException(target.toString(), null, "it is a folder, not a file");
        }
        if (Files.exists(target)) {
            return Files.isRegularFile(target) ? target.toRealPath() : target;
        }
        Path folder = Objects.requireNonNull(target.toAbsolutePath().getParent());
        if (!Files.isDirectory(folder)) {
            throw new FileSystemException(target.toString(), null, "its folder does not exist");
        }
        return folder.toRealPath().resolve(target.getFileName());
    }

    /** Writes a file under a temporary name. A device or a pipe cannot be replaced, so it is written directly. */
    public void add(Path target, Bytes content) throws IOException {
        Path real = resolve(target);
        if (Files.exists(real) && !Files.isRegularFile(real)) {
            try (OutputStream out = Files.newOutputStream(real, StandardOpenOption.WRITE)) {
                content.writeTo(out);
            }
            return;
        }
        Path temporary = real.resolveSibling(".shapefit-" + UUID.randomUUID() + ".tmp");
        try (FileChannel channel =
                FileChannel.open(temporary, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
            staged.put(temporary, real);
            if (Files.exists(real)
                    && real.getFileSystem().supportedFileAttributeViews().contains("posix")) {
                Files.setPosixFilePermissions(temporary, Files.getPosixFilePermissions(real));
            }
            OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel));
            content.writeTo(out);
            out.flush();
            channel.force(false);
        } catch (AccessDeniedException denied) {
            throw new AccessDeniedException(target.toString());
        }
    }

    /** Gives every file its name. */
    public void commit() throws IOException {
        for (Map.Entry<Path, Path> file : staged.entrySet()) {
            Files.move(file.getKey(), file.getValue(), StandardCopyOption.ATOMIC_MOVE);
        }
    }

    /** Deletes whatever was not committed. */
    @Override
    public void close() throws IOException {
        for (Path temporary : staged.keySet()) {
            Files.deleteIfExists(temporary);
        }
    }
}

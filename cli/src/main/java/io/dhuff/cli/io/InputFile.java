package io.dhuff.cli.io;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.jspecify.annotations.Nullable;

/**
 * A file that was found readable, or standard input. Checking all of a command's files first keeps a mistyped last name
 * from failing it half-way.
 *
 * @param bytes the size, or -1 for a pipe or standard input
 */
record InputFile(Path path, @Nullable InputStream standardInput, long bytes) {
    /** The name {@code -} is standard input. A folder is an error. */
    static List<InputFile> all(List<String> names, InputStream standardInput) throws IOException {
        List<InputFile> files = new ArrayList<>();
        for (String name : names) {
            files.add(name.equals("-") ? new InputFile(Path.of(name), standardInput, -1) : of(Path.of(name)));
        }
        return files;
    }

    /** A folder stands for the regular files in and below it, in order of name, but for those that start with a dot. */
    static List<InputFile> withFolders(List<String> names, InputStream standardInput) throws IOException {
        List<InputFile> files = new ArrayList<>();
        for (String name : names) {
            // An empty name, as from a shell variable that is not set, must not stand for the current folder.
            if (name.equals("-") || name.isEmpty() || !Files.isDirectory(Path.of(name))) {
                files.addAll(all(List.of(name), standardInput));
            } else {
                int before = files.size();
                addFolder(Path.of(name), new HashSet<>(), files);
                if (files.size() == before) {
                    throw new IOException(name + ": is a directory with no files in it");
                }
            }
        }
        return files;
    }

    /** Links are followed, but to each file and folder only once: {@code current.log} often points to a neighbour. */
    private static void addFolder(Path folder, Set<Path> seen, List<InputFile> files) throws IOException {
        if (!seen.add(folder.toRealPath())) {
            return;
        }
        List<Path> entries;
        try (Stream<Path> listing = Files.list(folder)) {
            entries = listing.filter(entry -> !entry.getFileName().toString().startsWith("."))
                    .sorted()
                    .toList();
        }
        for (Path entry : entries) {
            if (Files.isDirectory(entry)) {
                addFolder(entry, seen, files);
            } else if (Files.isRegularFile(entry) && seen.add(entry.toRealPath())) {
                files.add(of(entry));
            }
        }
    }

    private static InputFile of(Path path) throws IOException {
        if (Files.isDirectory(path)) {
            throw new IOException(path + ": is a directory; name the files in it");
        }
        if (!Files.isReadable(path)) {
            String name = path.toString();
            throw Files.exists(path) ? new AccessDeniedException(name) : new NoSuchFileException(name);
        }
        return new InputFile(path, null, Files.isRegularFile(path) ? Files.size(path) : -1);
    }

    String name() {
        return standardInput == null ? path.toString() : "standard input";
    }

    /** Closing the stream leaves standard input open. */
    InputStream open() throws IOException {
        if (standardInput != null) {
            return CloseShieldInputStream.wrap(standardInput);
        }
        // Only FileInputStream answers available() for a pipe, and only Files opens a name in a foreign encoding.
        return bytes > 0 ? Files.newInputStream(path) : new FileInputStream(path.toFile());
    }
}

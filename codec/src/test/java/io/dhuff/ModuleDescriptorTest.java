package io.dhuff;

import static java.util.stream.Collectors.toSet;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests run on the class path, where a package that nobody exported would go unnoticed. */
class ModuleDescriptorTest {
    @ParameterizedTest
    @ValueSource(strings = {"codec", "server", "client"})
    void exactlyThePackagesOutsideInternalAreExported(String module) throws IOException {
        Path sources = Path.of("..", module, "src/main/java");
        Set<String> exported = Pattern.compile("exports ([\\w.]+);")
                .matcher(Files.readString(sources.resolve("module-info.java")))
                .results()
                .map(match -> match.group(1))
                .collect(toSet());
        try (Stream<Path> files = Files.walk(sources.resolve("io"))) {
            Set<String> packages = files.filter(Files::isRegularFile)
                    .map(file -> sources.relativize(file.getParent()).toString().replace(File.separatorChar, '.'))
                    .filter(name -> !name.contains(".internal"))
                    .collect(toSet());
            assertEquals(packages, exported);
        }
    }
}

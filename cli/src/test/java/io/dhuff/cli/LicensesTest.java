package io.dhuff.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** Maven lists what goes into {@code dhuff.jar}, and names the list in a property, unless {@code -Dquick} is given. */
@EnabledIfSystemProperty(named = "bundled.list", matches = ".+")
class LicensesTest {
    private static final Path LICENSES = Path.of("src/main/resources/META-INF/licenses");

    /** group:artifact:jar[:classifier]:version:scope:path */
    private static final Pattern DEPENDENCY =
            Pattern.compile("([\\w.-]+):([\\w.-]+):jar:.*?:(?:compile|runtime):(.*\\.jar)");

    @Test
    void everyBundledDependencyHasItsLicenseAndAllItsOwnNoticesUnderItsName() throws IOException {
        List<MatchResult> dependencies = DEPENDENCY
                .matcher(Files.readString(Path.of(System.getProperty("bundled.list"))))
                .results()
                .toList();
        assertFalse(dependencies.isEmpty());
        for (MatchResult dependency : dependencies) {
            Path folder = LICENSES.resolve(dependency.group(1).equals("io.netty") ? "netty" : dependency.group(2));
            assertTrue(Files.isRegularFile(folder.resolve("LICENSE")), "there is no LICENSE in " + folder);
            assertNoticesAreCopied(dependency.group(3), folder);
        }
    }

    private static void assertNoticesAreCopied(String jar, Path folder) throws IOException {
        try (ZipFile zip = new ZipFile(jar)) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                String name = entry.getName().replaceAll(".*/|\\.txt$", "");
                if (name.matches("(LICENSE|NOTICE).*")) {
                    String text = new String(zip.getInputStream(entry).readAllBytes(), ISO_8859_1);
                    assertEquals(
                            text.lines().toList(),
                            Files.readAllLines(folder.resolve(name), ISO_8859_1),
                            folder.resolve(name) + " differs from the one in " + jar);
                }
            }
        }
    }
}

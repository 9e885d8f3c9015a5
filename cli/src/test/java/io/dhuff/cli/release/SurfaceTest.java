package io.dhuff.cli.release;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

public class SurfaceTest {
    @Test
    void theApiAndTheFlagsKeepWhatTheReleaseHad() throws IOException {
        List<String> released = Files.readAllLines(ReleasedFilesTest.FOLDER.resolve("surface.txt"));
        assertTrue(released.contains("io.dhuff.netty.DhuffHandler: io.netty.channel.ChannelFuture confirm()"));
        assertTrue(released.contains("dhuff encode: needs --output"));

        Surface now = new Surface();
        ApiFacts.publicTypes().forEach(type -> ApiFacts.allFacts(type, now));
        CommandFacts.add(CommandFacts.dhuff(), now);
        assertEquals("", String.join("\n", now.breaks(released)));
    }

    static Stream<Arguments> changesOfATypeAreJudged() {
        return Stream.of(
                Arguments.of(Listener.class, WithDefault.class, ""),
                Arguments.of(Listener.class, Inherited.class, ""),
                Arguments.of(Listener.class, WithAbstract.class, "new: T: needs void closed()"),
                Arguments.of(WithDefault.class, WithAbstract.class, "new: T: needs void closed()"),
                Arguments.of(WithDefault.class, Listener.class, "gone: T: void closed()"),
                Arguments.of(Listener.class, OtherElement.class, "gone: T: void take(java.util.List<String>)"),
                Arguments.of(Listener.class, Throwing.class, "gone: T: void take(java.util.List<String>)"),
                Arguments.of(Inherited.class, Listener.class, "gone: T: is a " + Listener.class.getName()),
                Arguments.of(Open.class, Final.class, "gone: T: can be extended"),
                Arguments.of(Open.class, Final.class, "gone: T: new()"),
                Arguments.of(Open.class, Final.class, "gone: T: static int LIMIT = 1"),
                Arguments.of(Open.class, Final.class, "gone: T: int size()"));
    }

    @ParameterizedTest
    @MethodSource
    void changesOfATypeAreJudged(Class<?> before, Class<?> after, String expected) {
        Surface released = new Surface();
        ApiFacts.ownFacts(before, released);
        Surface now = new Surface();
        ApiFacts.allFacts(after, now);
        List<String> renamed = released.lines().stream()
                .map(line -> line.replace(before.getName() + ":", after.getName() + ":"))
                .toList();
        List<String> breaks = now.breaks(renamed).stream()
                .map(line -> line.replace(after.getName() + ":", "T:"))
                .toList();
        assertTrue(expected.isEmpty() ? breaks.isEmpty() : breaks.contains(expected), breaks::toString);
    }

    @Test
    void changesOfACommandAreJudged() {
        List<String> released = surface(command(port())).lines();

        assertEquals(
                List.of(), surface(command(port(), OptionSpec.builder("--new"))).breaks(released));
        assertEquals(
                List.of("gone: c: -p VALUE"),
                surface(command(port().names("--port"))).breaks(released));
        assertEquals(
                List.of("gone: c: --port VALUE", "gone: c: -p VALUE"),
                surface(command(port().type(boolean.class))).breaks(released));
        assertEquals(
                List.of("new: c: needs --port"),
                surface(command(port().required(true))).breaks(released));
        PositionalParamSpec file =
                PositionalParamSpec.builder().index("0").arity("1").build();
        assertEquals(
                List.of("gone: c: operands 0"),
                surface(command(port()).addPositional(file)).breaks(released));
    }

    private static OptionSpec.Builder port() {
        return OptionSpec.builder("-p", "--port").type(int.class);
    }

    private static CommandSpec command(OptionSpec.Builder... options) {
        CommandSpec command = CommandSpec.create().name("c");
        Stream.of(options).forEach(option -> command.addOption(option.build()));
        return command;
    }

    private static Surface surface(CommandSpec command) {
        Surface surface = new Surface();
        CommandFacts.add(command, surface);
        return surface;
    }

    public interface Listener {
        void take(List<String> words);
    }

    public interface Inherited extends Listener {}

    public interface WithDefault {
        void take(List<String> words);

        default void closed() {}
    }

    public interface WithAbstract {
        void take(List<String> words);

        void closed();
    }

    public interface OtherElement {
        void take(List<byte[]> words);
    }

    public interface Throwing {
        void take(List<String> words) throws IOException;
    }

    public static class Open {
        public static final int LIMIT = 1;

        public int size() {
            return 0;
        }
    }

    public static final class Final {
        public static final int LIMIT = 2;

        private Final() {}

        public long size() {
            return 0;
        }
    }
}

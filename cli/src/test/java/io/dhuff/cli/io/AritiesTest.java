package io.dhuff.cli.io;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import org.junit.jupiter.api.Test;
import picocli.CommandLine.TypeConversionException;

class AritiesTest {
    @Test
    void orderIsKeptAndRepeatsDropped() {
        assertEquals(
                List.of(4, 2, 3, 5, 256, 255), Arities.parse("4, 2-5,256-255").list());
    }

    @Test
    void anythingElseIsRefused() {
        for (String text : List.of("", "1", "257", "2-300", "3,", "-3", "2-3-4", "three", "99999999999")) {
            assertThrows(TypeConversionException.class, () -> Arities.parse(text), text);
        }
    }
}

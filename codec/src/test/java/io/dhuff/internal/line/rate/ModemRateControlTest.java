package io.dhuff.internal.line.rate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModemRateControlTest {
    private static ModemRateControl at(double snrDb, int... arities) {
        ModemRateControl rate = new ModemRateControl();
        rate.reported(snrDb, 0, 0);
        rate.allow(arities.length > 0 ? arities : IntStream.rangeClosed(2, 256).toArray());
        return rate;
    }

    /** Levels of unit power are the root of 12 / (D^2 - 1) apart. */
    @ParameterizedTest
    @CsvSource({"20", "30", "45"})
    void levelsAreSpacedForTheMeanPower(double snrDb) {
        int arity = at(snrDb).plan().arity();
        double spacingSigmas = Math.sqrt(12.0 / (arity * arity - 1)) * Math.pow(10, snrDb / 20);
        assertTrue(spacingSigmas >= 5.6 && spacingSigmas < 7.5, () -> arity + " levels: " + spacingSigmas);
    }

    @Test
    void theFewestLevelsAllowedAreUsedWhereNoneWouldDo() {
        assertEquals(2, at(0).plan().arity());
        assertEquals(16, at(10, 64, 16).plan().arity());
    }

    @Test
    void ldpcTakesMoreLevelsWhileBlocksArriveAndFewerAfterLosses() {
        ModemRateControl rate = at(30);
        double plain = rate.plan().goodput();
        rate.useSoftDecisions(30);
        for (int block = 0; block < 40; block++) {
            rate.resolved(rate.generation(), 8000, false);
        }
        rate.update();
        BlockPlan bold = rate.plan();
        assertTrue(bold.fullBlock().hasLdpc() && bold.goodput() > 1.05 * plain, () -> bold.fullBlock() + "");
        for (int block = 0; block < 6; block++) {
            rate.resolved(rate.generation(), 8000, block % 2 == 0);
        }
        rate.update();
        assertTrue(rate.plan().arity() < bold.arity());
    }

    @Test
    void dropoutsShortenTheBlocksAndLeaveTheArity() {
        ModemRateControl rate = at(30);
        BlockPlan before = rate.plan();
        for (int block = 0; block < 100; block++) {
            rate.resolved(rate.generation(), before.blockSamples(), block % 3 == 0);
        }
        rate.update();
        assertTrue(rate.plan().contentDigits() < before.contentDigits() * 0.6);
        assertEquals(before.arity(), rate.plan().arity(), 1.0);
    }
}

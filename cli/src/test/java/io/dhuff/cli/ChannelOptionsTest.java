package io.dhuff.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dhuff.Carrier;
import io.dhuff.SampleFormat;
import io.dhuff.channel.SimulatedChannel;
import io.dhuff.cli.io.ChannelOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

final class ChannelOptionsTest {
    @CommandLine.Command
    static final class Host {
        @CommandLine.Mixin
        ChannelOptions options;
    }

    private static ChannelOptions parse(String... args) {
        Host host = new Host();
        new CommandLine(host).setCaseInsensitiveEnumValuesAllowed(true).parseArgs(args);
        return host.options;
    }

    @Test
    void nothingIsSimulatedUnlessItIsAskedFor() {
        assertEquals(Carrier.BYTES, parse().carrier());
        assertEquals(Carrier.LEVELS, parse("--carrier", "levels").carrier());
        assertTrue(
                parse("--carrier", "levels", "--seed", "3").simulatedChannel().isEmpty());
    }

    @Test
    void aChannelOptionImpliesLevels() {
        ChannelOptions options =
                parse("--snr=19", "--symbol-rate=1e6", "--seed=7", "--sample-format=i16", "--fade=1:2:15");
        SimulatedChannel channel = options.simulatedChannel().orElseThrow();
        assertEquals(Carrier.LEVELS, options.carrier());
        assertEquals(19, channel.snrDb());
        assertEquals(1e6, channel.symbolRate());
        assertEquals(7, channel.seed());
        assertEquals(SampleFormat.I16, channel.sampleFormat());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--carrier=bytes --snr=19",
                "--snr=loud",
                "--snr=NaN",
                "--symbol-rate=0",
                "--delay=-1",
                "--gain=Infinity",
                "--bursts=0.001",
                "--bursts=1000:0",
                "--slips=1:2:3",
                "--fade=1:2"
            })
    void aValueThatMakesNoSenseIsWrongUsage(String args) {
        assertThrows(CommandLine.ParameterException.class, parse(args.split(" "))::simulatedChannel);
    }
}

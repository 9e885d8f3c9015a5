package io.dhuff.cli.probe;

import io.dhuff.cli.report.ChartPage;
import io.dhuff.cli.report.Json;
import io.dhuff.internal.modem.plan.ModemSetting;
import io.dhuff.internal.modem.plan.Planner;
import io.dhuff.internal.modem.plan.Planner.Advice;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A survey as JSON: the document of {@code --json}, and the fuller one that the page draws. */
public final class SurveyJson {
    private static final int DOCUMENT_BANDS = 128;
    private static final int PAGE_BANDS = 1024;
    private static final int MOST_TRACES = 12_000;

    /** The page shows the impulse response as far as it reaches this share of its peak. */
    private static final double VISIBLE_TAP = 0.01;

    private SurveyJson() {}

    public static String document(Survey survey) {
        return json(survey, DOCUMENT_BANDS).indented() + "\n";
    }

    public static void writePage(Survey survey, OutputStream out) throws IOException {
        Json json = json(survey, PAGE_BANDS).put("impulse_response", impulseResponse(survey.measurement.taps()));
        survey.advice.ifPresent(advice -> json.put("eye", eye(survey.measurement, advice.setting())));
        ChartPage.write(out, "dhuff probe: " + survey.name, json, SurveyJson.class, "probe.js");
    }

    private static Json json(Survey survey, int bands) {
        Measurement channel = survey.measurement;
        return new Json()
                .put("options", survey.advice.stream().flatMap(advice -> advice.setting().options().stream()))
                .put("setting", survey.advice.map(SurveyJson::setting).orElse(null))
                .put("warnings", survey.warnings().stream())
                .put("sample_rate", channel.sampleRate())
                .put("capacity_bits_per_second", round(channel.capacityBitsPerSecond(), 0))
                .put("band", band(channel.passBand()))
                .put("usable_band", band(channel.usableBand()))
                .put("gain_db", round(channel.gainDb(), 2))
                .put("gain_wander_db", round(channel.gainWanderDb(), 2))
                .put("snr_db", round(channel.snrDb(channel.usableBand()), 2))
                .put("clock_offset_ppm", round(channel.clockOffsetPpm(), 2))
                .put("clipped_share", round(channel.clippedShare(), 5))
                .put("echoes", channel.echoes().stream().map(SurveyJson::echo))
                .put("spectrum", IntStream.range(0, bands).mapToObj(i -> part(channel, i, bands)));
    }

    private static Json setting(Advice advice) {
        ModemSetting setting = advice.setting();
        return new Json()
                .put("payload_bits_per_second", round(setting.payloadBitsPerSecond(), 0))
                .put("symbol_rate", setting.waveform().symbolRate())
                .put("centre_hz", setting.waveform().centreHz())
                .put(
                        "band",
                        band(new Band(
                                setting.waveform().lowHz(), setting.waveform().highHz())))
                .put("arity", setting.arity())
                .put("snr_db", round(advice.snrDb(), 2))
                .put("margin_db", round(advice.marginDb(), 2));
    }

    private static Json band(Band band) {
        return new Json().put("low_hz", round(band.lowHz(), 1)).put("high_hz", round(band.highHz(), 1));
    }

    private static Json echo(Echo echo) {
        return new Json()
                .put("delay_ms", round(1000 * echo.delaySeconds(), 6))
                .put("level_db", round(echo.levelDb(), 2));
    }

    /** Where nothing passes, gain and SNR have no finite value and are left out. */
    private static Json part(Measurement channel, int index, int bands) {
        int bins = (channel.gain().length - 1) / bands;
        double gain = mean(channel.gain(), index * bins, bins);
        double noise = mean(channel.noise(), index * bins, bins);
        return new Json()
                .put("hz", round((index + 0.5) * bins * channel.binHz(), 1))
                .put("gain_db", round(10 * Math.log10(gain), 2))
                .put("snr_db", round(10 * Math.log10(gain / noise) + TestSignal.LEVEL_DB, 2));
    }

    private static double mean(double[] values, int from, int count) {
        return Arrays.stream(values, from, from + count).average().orElseThrow();
    }

    private static Json impulseResponse(double[] taps) {
        double peak = Arrays.stream(taps).map(Math::abs).max().orElseThrow();
        int[] visible = IntStream.range(0, taps.length)
                .filter(i -> Math.abs(taps[i]) >= VISIBLE_TAP * peak)
                .toArray();
        int margin = 16 + (visible[visible.length - 1] - visible[0]) / 20;
        int from = Math.max(0, visible[0] - margin);
        int to = Math.min(taps.length, visible[visible.length - 1] + margin);
        return new Json()
                .put("first_sample", from - LinearFit.EARLY_TAPS)
                .put("taps", Arrays.stream(taps, from, to).mapToObj(tap -> round(tap / peak, 4)));
    }

    /** The real modem, run through the measured response and noise. Values are in thousandths of the outer level. */
    private static Json eye(Measurement channel, ModemSetting setting) {
        List<Stream<Integer>> before = new ArrayList<>();
        List<Stream<Integer>> after = new ArrayList<>();
        Planner.rehearse(channel.profile(), setting, (axis, heard, equalised) -> {
            if (before.size() < MOST_TRACES
                    && axis == before.size() % setting.waveform().axes()) {
                before.add(thousandths(heard.clone()));
                after.add(thousandths(equalised.clone()));
            }
        });
        return new Json().put("before", before.stream()).put("after", after.stream());
    }

    private static Stream<Integer> thousandths(float[] trace) {
        return IntStream.range(0, trace.length).mapToObj(i -> Math.round(1000 * trace[i]));
    }

    /** Adding zero turns -0 into 0. */
    private static double round(double value, int decimals) {
        return Math.rint(value * Math.pow(10, decimals)) / Math.pow(10, decimals) + 0.0;
    }
}

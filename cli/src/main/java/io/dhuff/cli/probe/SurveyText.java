package io.dhuff.cli.probe;

import static java.util.stream.Collectors.joining;

import io.dhuff.internal.modem.plan.Planner.Advice;
import java.util.ArrayList;
import java.util.List;

/** A survey as lines for a person. */
public final class SurveyText {
    private static final int MOST_SNR_ROWS = 12;
    private static final double DB_PER_MARK = 2;

    private final List<String> lines = new ArrayList<>();

    private SurveyText() {}

    public static String of(Survey survey) {
        SurveyText text = new SurveyText();
        text.addResponse(survey.measurement);
        text.addFaults(survey.measurement);
        text.row("capacity", "%.1f kb/s", survey.measurement.capacityBitsPerSecond() / 1000);
        survey.warnings().forEach(warning -> text.row("warning", "%s", warning));
        survey.advice.ifPresent(text::addAdvice);
        return text.lines.stream().map(line -> line.stripTrailing() + "\n").collect(joining());
    }

    private void addResponse(Measurement channel) {
        Band usable = channel.usableBand();
        row("band", "%s within 3 dB; above the noise from %s", range(channel.passBand()), range(usable));
        row("gain", "%.1f dB, steady within %.1f dB", channel.gainDb(), channel.gainWanderDb());
        row("SNR", "%.1f dB on average, with distortion counted as noise", channel.snrDb(usable));
        double stepHz = roundStep(Math.max(channel.binHz(), usable.highHz() / MOST_SNR_ROWS));
        for (int i = (int) (usable.lowHz() / stepHz); i * stepHz < usable.highHz(); i++) {
            Band band = new Band(i * stepHz, Math.min((i + 1) * stepHz, channel.sampleRate() / 2));
            double snrDb = channel.snrDb(band);
            row("", "%19s %5.1f dB  %s", range(band), snrDb, "#".repeat((int) (snrDb / DB_PER_MARK)));
        }
    }

    private void addFaults(Measurement channel) {
        if (Double.isNaN(channel.clockOffsetPpm())) {
            row("clock offset", "not known, since the file does not give its sample rate");
        } else {
            row("clock offset", "%+.1f ppm, played at %,.0f Hz", channel.clockOffsetPpm(), channel.sampleRate());
        }
        String echoes = channel.echoes().stream()
                .map(echo -> "%.1f dB at %.3g ms".formatted(echo.levelDb(), 1000 * echo.delaySeconds()))
                .collect(joining(", "));
        row("echoes", "%s", echoes.isEmpty() ? "none" : echoes);
        String clipped = "%.1f%% of the samples".formatted(100 * channel.clippedShare());
        row("clipping", "%s", channel.clippedShare() == 0 ? "none" : clipped);
    }

    private void addAdvice(Advice advice) {
        row(
                "payload",
                "%.1f kb/s, with %.1f dB to spare:",
                advice.setting().payloadBitsPerSecond() / 1000,
                advice.marginDb());
        lines.add("");
        lines.add("dhuff encode " + String.join(" ", advice.setting().options()) + " -o out.wav FILE");
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private void row(String name, String format, Object... values) {
        lines.add("%-13s %s".formatted(name, format.formatted(values)));
    }

    /** The next of 1, 2, 5, 10 and so on. */
    private static double roundStep(double atLeast) {
        double unit = Math.pow(10, Math.floor(Math.log10(atLeast)));
        return unit * (atLeast <= unit ? 1 : atLeast <= 2 * unit ? 2 : atLeast <= 5 * unit ? 5 : 10);
    }

    private static String range(Band band) {
        return "%,.0f to %,.0f Hz".formatted(band.lowHz(), band.highHz());
    }
}

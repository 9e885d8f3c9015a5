package io.dhuff.cli.recording;

import io.dhuff.DhuffException;
import io.dhuff.cli.samples.Loudness;
import io.dhuff.cli.samples.SampleInput;
import io.dhuff.cli.samples.Track;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Tries every track of a file side by side until one yields a recording, and then plays that one to its end. */
public final class Playback {
    /** When one channel has found a recording, the others get this long to find a cleaner copy: it may be crosstalk. */
    private static final int GRACE_SAMPLES = 32_768;

    /** A dropout spoils only the block at each of its ends. */
    private static final int NOISY_BLOCKS = 3;

    /** Enough for 64 levels. Headers have only the outer levels, so clipping leaves them this clean. */
    private static final double CLEAN_HEADER_SNR_DB = 50;

    /** Each search holds a megabyte. */
    private static final int MAX_LEAD_INS = 4;

    private final SampleInput input;
    private final RecoveredMessages recovered;
    private final List<Attempt> attempts = new ArrayList<>();
    private final Map<Track, Loudness> loudness = new LinkedHashMap<>();
    private final Map<Track, LeadIn> leadIns = new LinkedHashMap<>();
    private @Nullable Attempt chosen;
    private long graceUsed;

    public Playback(SampleInput input, RecoveredMessages recovered) {
        this.input = input;
        this.recovered = recovered;
        for (Track track : input.tracks()) {
            attempts.add(new Attempt.OfLevels(track, false));
            loudness.put(track, new Loudness(track));
        }
        // These searches cost far more, so they are spared the unlikely forms.
        List<Track> likely = input.likelyTracks();
        for (Track track : likely) {
            attempts.add(new Attempt.OfLevels(track, true));
            attempts.add(new Attempt.OfWaveform(track, likely.size()));
        }
        likely.stream().limit(MAX_LEAD_INS).forEach(track -> leadIns.put(track, new LeadIn(track)));
    }

    /** Reads the whole input. Throws, with the cause, if it holds no recording. */
    public void run() throws IOException {
        try {
            while (input.advance()) {
                loudness.values().forEach(Loudness::update);
                leadIns.values().forEach(LeadIn::update);
                attempts.forEach(Attempt::read);
                chooseAfter(GRACE_SAMPLES);
                recovered.flush();
            }
            attempts.forEach(Attempt::finish);
            chooseAfter(0);
        } catch (DhuffException e) {
            chooseAfter(0);
            throw new IOException(input.name() + ": " + e.getMessage(), e);
        } finally {
            recovered.flush();
        }
        if (chosen == null) {
            throw new IOException(input.name() + ": no recording found: " + whyNothingWasFound());
        }
    }

    private void chooseAfter(int graceSamples) {
        Optional<Attempt> best = attempts.stream()
                .filter(attempt -> chosen == null && attempt.hasFoundRecording())
                .max(Comparator.comparingDouble(Attempt::snrDb));
        if (best.isEmpty()) {
            return;
        }
        Attempt attempt = best.get();
        if (attempt.track.channel() > 0 && graceUsed < graceSamples) {
            graceUsed += Math.min(attempt.track.count(), graceSamples / 2);
            return;
        }
        chosen = attempt;
        attempts.retainAll(List.of(attempt));
        loudness.keySet().retainAll(List.of(attempt.track));
        leadIns.clear();
        input.keepOnly(attempt.track);
        attempt.events.releaseTo(recovered);
    }

    private String whyNothingWasFound() {
        Optional<Attempt> heard =
                attempts.stream().filter(Attempt::hasHeardSignal).max(Comparator.comparingDouble(Attempt::snrDb));
        if (heard.isPresent() && input.doubt().isEmpty()) {
            return "a dhuff signal is there, but "
                    + clipping(heard.get())
                            .or(() -> earlierClipping(heard.get()))
                            .orElse(noise(heard.get()));
        }
        Loudness loudest = input.likelyTracks().stream()
                .map(this::loudnessOf)
                .max(Comparator.comparingDouble(Loudness::rms))
                .orElseThrow();
        return input.doubt()
                .or(loudest::silence)
                .or(this::blurredLevels)
                .or(() -> loudest.clipping(true).map(clipping -> "no dhuff signal can be made out, and " + clipping))
                .orElse("it holds no dhuff signal, or one that is buried in noise");
    }

    private Optional<String> blurredLevels() {
        return leadIns.entrySet().stream()
                .filter(lead -> lead.getValue().isHeard(input.sampleRate(lead.getKey())))
                .findAny()
                .map(
                        lead ->
                                "plain levels are there, but resampling, a filter or noise has blurred them; record with 'dhuff encode --modem'");
    }

    private Optional<String> clipping(Attempt attempt) {
        return loudnessOf(attempt.track).clipping(attempt instanceof Attempt.OfLevels);
    }

    private static Optional<String> earlierClipping(Attempt attempt) {
        return Optional.of(
                        "clipping or other distortion has moved its levels; lower the volume at the source and record again")
                .filter(unused -> attempt instanceof Attempt.OfLevels && attempt.snrDb() > CLEAN_HEADER_SNR_DB);
    }

    private static String noise(Attempt attempt) {
        return "there is too much noise or distortion for its setting%s; 'dhuff probe' finds one that suits the channel"
                .formatted(Double.isNaN(attempt.snrDb()) ? "" : " (SNR %.1f dB)".formatted(attempt.snrDb()));
    }

    private Loudness loudnessOf(Track track) {
        return Objects.requireNonNull(loudness.get(track));
    }

    /** After {@link #run}: what was lost, if anything was, and why if that shows. */
    public Optional<String> losses() {
        Attempt attempt = Objects.requireNonNull(chosen);
        boolean noisy = attempt.damagedBlocks() >= (recovered.messages() == 0 ? 1 : NOISY_BLOCKS);
        Optional<String> cause =
                clipping(attempt).or(() -> Optional.of(noise(attempt)).filter(unused -> noisy));
        return recovered.losses().map(losses -> cause.map(why -> why + "; ").orElse("") + losses);
    }

    /** After {@link #run}: one line on how it went. */
    public String summary() {
        Attempt attempt = Objects.requireNonNull(chosen);
        return "%d messages at arity %d%s; SNR %.1f dB, %d blocks corrected"
                .formatted(
                        recovered.messages(),
                        attempt.arity(),
                        attempt.track.channel() > 0 ? " on channel " + attempt.track.channel() : "",
                        attempt.snrDb(),
                        attempt.correctedBlocks());
    }
}

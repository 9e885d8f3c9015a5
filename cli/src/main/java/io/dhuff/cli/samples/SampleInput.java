package io.dhuff.cli.samples;

import io.dhuff.SampleFormat;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A file of samples in any form, read a portion at a time. Its content decides the form, never its name. Bare samples
 * do not say what they are, so those are read in every form side by side, until the caller has found what it seeks in
 * one of the {@link #tracks} and {@linkplain #keepOnly keeps only} that.
 */
public final class SampleInput implements Closeable {
    private static final int PORTION_BYTES = 64 << 10;

    private final String name;
    private final List<Object> files;
    private final InputStream in;
    private final Closeable source;
    private final byte[] portion = new byte[PORTION_BYTES];
    private final List<SampleParser> parsers = new ArrayList<>();
    private final List<Track> likely = new ArrayList<>();
    private final Optional<String> doubt;
    private boolean ended;

    private SampleInput(String name, List<Object> files, InputStream stream, Closeable source, @Nullable Pcm declared)
            throws IOException {
        this.name = name;
        this.files = files;
        this.source = source;
        BufferedInputStream buffered = new BufferedInputStream(stream, PORTION_BYTES);
        byte[] start = peek(buffered, 12);
        if (WavReader.startsFile(start)) {
            WavReader wav = new WavReader(buffered, name);
            in = wav;
            add(wav.pcm().newParser(), true);
            doubt = Optional.empty();
            return;
        }
        in = buffered;
        byte[] head = peek(buffered, PORTION_BYTES);
        Optional<String> refusal = ForeignFormats.certain(head);
        if (refusal.isPresent()) {
            throw new BadSamplesException(name, refusal.get());
        }
        doubt = declared == null ? ForeignFormats.possible(head) : Optional.empty();
        addBareForms(head, declared);
    }

    /**
     * Opens a file, either file of a SigMF pair, or for {@code -} standard input.
     *
     * @param format what bare samples are, if the user has said
     */
    public static SampleInput open(String file, InputStream standardInput, @Nullable SampleFormat format)
            throws IOException {
        Pcm given = format == null ? null : Pcm.bare(Encoding.of(format));
        if (file.equals("-")) {
            return new SampleInput("standard input", List.of(file), standardInput, () -> {}, given);
        }
        Path named = Path.of(file);
        Path data = SigMf.findData(named);
        if (Files.isDirectory(data)) {
            throw new BadSamplesException(data, "is a directory, not a recording");
        }
        if (!Files.isReadable(data)) {
            throw Files.exists(data)
                    ? new AccessDeniedException(data.toString())
                    : new NoSuchFileException(data.toString());
        }
        Path meta = SigMf.isMeta(named) ? named : SigMf.findMeta(data).orElse(null);
        SigMfMetadata metadata = meta == null || given != null ? null : SigMfMetadata.read(meta);
        Pcm declared = metadata == null ? given : metadata.pcm();
        // Unlike Files.newInputStream, FileInputStream answers available() for a named pipe.
        InputStream in = new FileInputStream(data.toFile());
        try {
            if (metadata != null) {
                in.readNBytes(metadata.headerBytes());
            }
            return new SampleInput(data.toString(), List.of(data, meta == null ? data : meta), in, in, declared);
        } catch (IOException e) {
            in.close();
            throw e;
        }
    }

    /** Metadata may be stale, so even the forms that it rules out are read, as unlikely ones. */
    private void addBareForms(byte[] head, @Nullable Pcm declared) {
        boolean text = isText(head);
        boolean blank = IntStream.range(0, head.length).allMatch(i -> head[i] == 0);
        boolean floats = looksLikeFloats(head);
        boolean guess = declared == null && !text;
        if (declared != null) {
            add(declared.newParser(), true);
        }
        for (Encoding encoding : List.of(Encoding.F32, Encoding.I16, Encoding.I8)) {
            boolean fits = encoding == Encoding.F32 ? floats : encoding == Encoding.I16 && (blank || !floats);
            if (declared == null || !declared.hasLayoutOf(Pcm.bare(encoding))) {
                add(Pcm.bare(encoding).newParser(), guess && fits);
            }
        }
        Optional<TableLayout> table = text ? TableLayout.find(head) : Optional.empty();
        table.ifPresent(layout -> add(new TableParser(layout), true));
        add(new WordParser(), text && table.isEmpty());
    }

    private void add(SampleParser parser, boolean isLikely) {
        parsers.add(parser);
        if (isLikely) {
            likely.addAll(parser.tracks());
        }
    }

    /** Nearly all ASCII, apart from the zeros of UTF-16. */
    private static boolean isText(byte[] head) {
        int printable = 0;
        int other = 0;
        for (byte value : head) {
            printable += value >= '\t' ? 1 : 0;
            other += value < 0 ? 1 : WordParser.isBinary(value) ? 100 : 0;
        }
        return printable > head.length / 5 && other < printable / 5;
    }

    /** Integers that are read as floats have exponents all over the range. */
    private static boolean looksLikeFloats(byte[] head) {
        ByteBuffer bytes = ByteBuffer.wrap(head).order(ByteOrder.LITTLE_ENDIAN);
        int odd = 0;
        while (bytes.remaining() >= Float.BYTES) {
            float size = Math.abs(bytes.getFloat());
            odd += size == 0 || (size > 1e-20 && size < 1e10) ? 0 : 1;
        }
        return odd <= head.length / Float.BYTES / 10;
    }

    private static byte[] peek(BufferedInputStream in, int count) throws IOException {
        in.mark(count);
        byte[] head = in.readNBytes(count);
        in.reset();
        return head;
    }

    /** What to call this in a message. */
    public String name() {
        return name;
    }

    /** What is being read, and so must not be written. */
    public List<Object> files() {
        return files;
    }

    /** Every channel, in every form that is still being read. */
    public List<Track> tracks() {
        return parsers.stream().flatMap(parser -> parser.tracks().stream()).toList();
    }

    /** The channels of the form that the file declares, or else of those that its start looks like. Never empty. */
    public List<Track> likelyTracks() {
        return List.copyOf(likely);
    }

    /** If the file starts like a format that cannot be read, the explanation for finding nothing in it. */
    public Optional<String> doubt() {
        return doubt;
    }

    /** Samples a second; NaN if the file does not say. A table's is best asked for at the end. */
    public double sampleRate(Track track) {
        return parsersOf(track).findFirst().orElseThrow().sampleRate();
    }

    /** Stops reading the forms that a track is not of. */
    public void keepOnly(Track track) {
        parsers.retainAll(parsersOf(track).toList());
    }

    private Stream<SampleParser> parsersOf(Track track) {
        return parsers.stream().filter(parser -> parser.tracks().contains(track));
    }

    /** Puts the next samples, which may be none, in the tracks. Returns false at the end. */
    public boolean advance() throws IOException {
        if (ended) {
            return false;
        }
        int count = in.read(portion, 0, portion.length);
        ended = count < 0;
        for (SampleParser parser : parsers) {
            parser.tracks().forEach(Track::clear);
            if (ended) {
                parser.finish();
            } else {
                parser.parse(ByteBuffer.wrap(portion, 0, count));
            }
        }
        return true;
    }

    /** Leaves standard input open. */
    @Override
    public void close() throws IOException {
        source.close();
    }
}

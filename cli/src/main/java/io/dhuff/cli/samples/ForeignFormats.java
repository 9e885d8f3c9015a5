package io.dhuff.cli.samples;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Names the formats that cannot be read, and says what to do about each. */
final class ForeignFormats {
    private record Signature(Pattern start, String refusal) {
        Signature(String start, String refusal) {
            this(Pattern.compile(start, Pattern.DOTALL), refusal);
        }
    }

    /** Samples do not start like these by chance. */
    private static final List<Signature> CERTAIN = List.of(
            new Signature("fLaC", lossless("codec FLAC")),
            new Signature("OggS.{24}OpusHead", lossy("Opus in Ogg")),
            new Signature("OggS.{24}.vorbis", lossy("Vorbis in Ogg")),
            new Signature("OggS", lossless("container Ogg")),
            new Signature("ID3[\\x02-\\x04]\\x00", lossy("MP3")),
            new Signature("....ftyp", lossless("container MP4 (M4A, usually with the codec AAC)")),
            new Signature("\\x1A\\x45\\xDF\\xA3", lossless("container Matroska or WebM")),
            new Signature("\\x30\\x26\\xB2\\x75", lossy("WMA")),
            new Signature("#!AMR", lossy("AMR")),
            new Signature("wvpk", lossless("codec WavPack")),
            new Signature("RIFF....AVI ", lossless("container AVI")));

    /** These may be chance, or may hold bare samples that can be read all the same. */
    private static final List<Signature> POSSIBLE = List.of(
            new Signature("FORM....AIF[FC]", lossless("container AIFF")),
            new Signature("\\.snd", lossless("container Sun AU")),
            new Signature("caff", lossless("container CAF")),
            new Signature("riff\\x2E\\x91", lossless("container Wave64")),
            new Signature("RIF[FX]", "the WAV header is damaged: it is cut short, or lacks the word WAVE"),
            new Signature("\\xFF[\\xFB\\xFA\\xF3\\xF2\\xE3\\xE2]", lossy("MP3")),
            new Signature("\\xFF[\\xFD\\xFC\\xF5\\xF4]", lossy("MP2")),
            new Signature("\\xFF[\\xF1\\xF9]", lossy("AAC")),
            new Signature("\\x1F\\x8B\\x08", "it is compressed with gzip; unpack it first"),
            new Signature("PK\\x03\\x04", "it is a zip archive or a workbook; unpack it, or save the table as CSV"),
            new Signature(".{257}ustar", "it is a tar or SigMF archive; unpack it first"));

    private ForeignFormats() {}

    /** Why a file that starts like this is refused at once. */
    static Optional<String> certain(byte[] head) {
        return match(CERTAIN, head);
    }

    /** Why nothing may have been found in a file that starts like this. */
    static Optional<String> possible(byte[] head) {
        return match(POSSIBLE, head);
    }

    static String ofWavCodec(int codec) {
        return lossy(
                switch (codec) {
                    case 0x02 -> "Microsoft ADPCM";
                    case 0x10, 0x17 -> "OKI ADPCM";
                    case 0x11 -> "IMA ADPCM";
                    case 0x20 -> "Yamaha ADPCM";
                    case 0x14, 0x40, 0x45, 0x64 -> "G.726 ADPCM";
                    case 0x65, 0x28F -> "G.722 ADPCM";
                    case 0x31 -> "GSM 6.10";
                    case 0x50 -> "MP2";
                    case 0x55 -> "MP3";
                    case 0xFF, 0x1610 -> "AAC";
                    case 0x160, 0x161, 0x162 -> "WMA";
                    case 0x2000 -> "AC-3";
                    default -> "number 0x%04X".formatted(codec);
                });
    }

    private static Optional<String> match(List<Signature> signatures, byte[] head) {
        String start = new String(head, 0, Math.min(head.length, 512), ISO_8859_1);
        return signatures.stream()
                .filter(signature -> signature.start().matcher(start).lookingAt())
                .map(Signature::refusal)
                .findFirst();
    }

    private static String lossless(String what) {
        return "unsupported " + what + "; convert it to PCM WAV first, with sox or ffmpeg";
    }

    private static String lossy(String codec) {
        return "unsupported codec " + codec + "; it discards part of the sound, so record as PCM WAV if you can, or"
                + " else convert it with sox or ffmpeg";
    }
}

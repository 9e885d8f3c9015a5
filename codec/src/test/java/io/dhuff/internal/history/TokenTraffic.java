package io.dhuff.internal.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Seeded messages that call for every kind of token. */
public final class TokenTraffic {
    private static final String[] WORDS = {"north", "south", "harbour", "sensor", "Zürich", "warning", "ok", "restart"};

    private TokenTraffic() {}

    /** Records of a few kinds, whose fields change slowly. */
    public static List<byte[]> records(long seed, int count) {
        Random random = new Random(seed);
        List<byte[]> records = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            String word = WORDS[random.nextInt(WORDS.length)];
            String text = random.nextInt(3) == 0
                    ? "{\"type\":\"event\",\"at\":" + (seed * 977 + 1_700_000_000 + i) + ",\"what\":\"" + word + "\"}"
                    : "$READ," + (seed * 131 + 52_000 + i / 4) + "," + word + "," + random.nextInt(100)
                            + ",kPa,station-12";
            records.add(text.getBytes(UTF_8));
        }
        return records;
    }

    /** Records, among which are noise, empty and tiny messages, runs, and repeats from far back. */
    public static List<byte[]> mixed(long seed, int count, int longestBytes) {
        Random random = new Random(seed);
        List<byte[]> messages = new ArrayList<>();
        for (byte[] record : records(seed, count)) {
            int length = random.nextInt(1 + (random.nextInt(4) == 0 ? longestBytes : Math.min(longestBytes, 90)));
            switch (random.nextInt(16)) {
                case 0 -> messages.add(noise(random, length));
                case 1 -> messages.add(noise(random, random.nextInt(3)));
                case 2 -> messages.add(repeated(noise(random, 1 + random.nextInt(12)), length));
                case 3 -> messages.add(messages.isEmpty() ? record : messages.get(random.nextInt(messages.size())));
                case 4 -> messages.add(repeated(record, length));
                case 5 -> {
                    for (int run = random.nextInt(3) == 0 ? 6 : 0; run > 0; run--) {
                        messages.add(noise(random, Math.min(longestBytes, 70)));
                    }
                }
                default -> messages.add(Arrays.copyOf(record, Math.min(longestBytes, record.length)));
            }
        }
        return messages;
    }

    public static byte[] noise(Random random, int length) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        return bytes;
    }

    private static byte[] repeated(byte[] pattern, int length) {
        byte[] bytes = new byte[length];
        for (int i = 0; i < length; i++) {
            bytes[i] = pattern[i % pattern.length];
        }
        return bytes;
    }
}

package io.dhuff.internal.training;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.SplittableRandom;

/** Seeded messages for tests of training. */
public final class Traffic {
    private static final String[] PRODUCTS = {"copper", "wheat", "cocoa", "natural gas", "lumber", "orange juice"};
    private static final String[] PAGES = {"/index.html", "/cart", "/search?q=", "/static/site.css", "/account/orders"};

    private Traffic() {}

    /** About 100 bytes, which hold 23.5 bits of chance. */
    public static byte[] trade(SplittableRandom random, String day) {
        return ("{\"type\":\"trade\",\"day\":\"" + day + "\",\"venue\":\"main floor\",\"product\":\""
                        + PRODUCTS[random.nextInt(PRODUCTS.length)] + "\",\"side\":\""
                        + (random.nextBoolean() ? "buy" : "sell") + "\",\"price\":" + random.nextInt(1_000_000) + "}")
                .getBytes(UTF_8);
    }

    public static byte[] trade(SplittableRandom random) {
        return trade(random, "2031-05-17");
    }

    public static byte[] request(SplittableRandom random) {
        return ("GET " + PAGES[random.nextInt(PAGES.length)]
                        + " HTTP/1.1|Host: shop.example|Accept-Language: nl|Visit: " + random.nextInt(10_000))
                .getBytes(UTF_8);
    }

    public static byte[] noise(SplittableRandom random, int length) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        return bytes;
    }
}

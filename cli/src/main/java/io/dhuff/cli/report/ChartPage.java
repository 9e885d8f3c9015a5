package io.dhuff.cli.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One HTML file that holds results as JSON, ECharts, and the scripts that draw them. Those put names on the page only
 * as text, and the page's own policy forbids it to fetch anything.
 */
public final class ChartPage {
    private static final String ECHARTS = "/META-INF/resources/webjars/echarts/5.3.1/";
    private static final Pattern SLOT = Pattern.compile("\\{\\{(\\w+)}}");

    private ChartPage() {}

    /** The scripts are resources beside {@code owner}. They may use what {@code page.js} defines. */
    public static void write(OutputStream out, String title, Json results, Class<?> owner, String... scripts)
            throws IOException {
        StringBuilder script = new StringBuilder(resource("page.js"));
        for (String name : scripts) {
            script.append(resource(owner, name));
        }
        String notice = resource(ECHARTS + "NOTICE")
                + resource(ECHARTS + "LICENSE")
                + resource(ECHARTS + "licenses/LICENSE-d3");
        Map<String, String> slots = Map.of(
                "title", escape(title),
                "style", resource("page.css"),
                "data", results.compact(),
                "notice", escape(notice),
                "library", resource(ECHARTS + "dist/echarts.common.min.js"),
                "script", script.toString());
        // One pass, so that a name in the data is never taken for a slot.
        String page = SLOT.matcher(resource("page.html"))
                .replaceAll(slot -> Matcher.quoteReplacement(Objects.requireNonNull(slots.get(slot.group(1)))));
        out.write(page.getBytes(UTF_8));
    }

    private static String escape(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;");
    }

    private static String resource(String name) throws IOException {
        return resource(ChartPage.class, name);
    }

    private static String resource(Class<?> owner, String name) throws IOException {
        try (InputStream in = owner.getResourceAsStream(name)) {
            if (in == null) {
                throw new IOException(name + " is missing from the jar");
            }
            return new String(in.readAllBytes(), UTF_8);
        }
    }
}

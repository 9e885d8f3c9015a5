package io.dhuff.cli.release;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;

/**
 * What programs and scripts can depend on, as lines of text. A line is {@code SUBJECT: FACT}, and the subject is a type
 * or a command. A fact that starts with {@code needs} is a duty of the user, and any other is a promise to the user. So
 * a later build is compatible if it keeps every promise, and adds no duty to a subject that was already there.
 */
final class Surface {
    private static final String SEPARATOR = ": ";
    private static final String DUTY = "needs ";

    private final SortedSet<String> lines = new TreeSet<>();

    /** Prints the surface of the build that is on the class path. */
    public static void main(String[] args) throws IOException {
        Surface surface = new Surface();
        ApiFacts.publicTypes().forEach(type -> ApiFacts.ownFacts(type, surface));
        CommandFacts.add(CommandFacts.dhuff(), surface);
        surface.lines().forEach(System.out::println);
    }

    void promise(String subject, String fact) {
        lines.add(subject + SEPARATOR + fact);
    }

    void duty(String subject, String fact) {
        promise(subject, DUTY + fact);
    }

    List<String> lines() {
        return List.copyOf(lines);
    }

    /** Lists each way in which this surface would break a user of the released one. */
    List<String> breaks(List<String> released) {
        List<String> breaks = new ArrayList<>();
        for (String line : released) {
            if (!isDuty(line) && !lines.contains(line)) {
                breaks.add("gone: " + line);
            }
        }
        List<String> subjects = released.stream().map(Surface::subject).toList();
        for (String line : lines) {
            if (isDuty(line) && !released.contains(line) && subjects.contains(subject(line))) {
                breaks.add("new: " + line);
            }
        }
        return breaks;
    }

    private static boolean isDuty(String line) {
        return line.startsWith(SEPARATOR + DUTY, line.indexOf(SEPARATOR));
    }

    private static String subject(String line) {
        return line.substring(0, line.indexOf(SEPARATOR));
    }
}

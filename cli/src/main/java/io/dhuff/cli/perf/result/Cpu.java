package io.dhuff.cli.perf.result;

/** A process's use of the processors during a test, where 100 is one core. */
public record Cpu(double userPercent, double systemPercent) {
    public static final Cpu NONE = new Cpu(0, 0);

    public double totalPercent() {
        return userPercent + systemPercent;
    }
}

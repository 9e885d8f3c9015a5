package io.dhuff.cli.perf.result;

import java.util.List;

/** Follows one test. Calls come on the thread that runs it, never on an event loop. */
public interface Observer {
    Observer NONE = outcome -> {};

    default void started(Start start) {}

    default void interval(List<Flow> flows) {}

    /** Comes once, and last, even if the test never started. */
    void ended(Outcome outcome);

    /** Tells this observer, then another. */
    default Observer and(Observer other) {
        Observer first = this;
        return new Observer() {
            @Override
            public void started(Start start) {
                first.started(start);
                other.started(start);
            }

            @Override
            public void interval(List<Flow> flows) {
                first.interval(flows);
                other.interval(flows);
            }

            @Override
            public void ended(Outcome outcome) {
                first.ended(outcome);
                other.ended(outcome);
            }
        };
    }
}

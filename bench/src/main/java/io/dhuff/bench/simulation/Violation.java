package io.dhuff.bench.simulation;

/** A broken rule, and what was seen. */
record Violation(Rule rule, String detail) {}

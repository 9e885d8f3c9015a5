/** What a test runs over: sockets or virtual time, and the codec and simulated channel on each connection. */
@NullMarked
package io.dhuff.cli.perf.network;

import org.jspecify.annotations.NullMarked;

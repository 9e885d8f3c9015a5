/** Load tests of the server and client: on loopback, bounded in count and time, with status 1 for a miss. */
@NullMarked
package io.dhuff.bench.load;

import org.jspecify.annotations.NullMarked;

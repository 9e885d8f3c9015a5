/** Programs that use only what the release had, so that they run on its jar as well as on this build's. */
@NullMarked
package io.dhuff.bench.release;

import org.jspecify.annotations.NullMarked;

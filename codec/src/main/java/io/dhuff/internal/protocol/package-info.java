/** What the layers of a connection have in common: settings, limits, codebooks, terms and faults. */
@NullMarked
package io.dhuff.internal.protocol;

import org.jspecify.annotations.NullMarked;

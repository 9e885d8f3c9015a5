/** Bytes to digits and back: the tables and the hot loops. */
@NullMarked
package io.dhuff.internal.coding;

import org.jspecify.annotations.NullMarked;

/** Phrases and their weights, and their compact form. */
@NullMarked
package io.dhuff.internal.alphabet;

import org.jspecify.annotations.NullMarked;

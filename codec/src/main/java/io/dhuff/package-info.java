/** The errors and the choices that every part of dhuff shares. */
@NullMarked
package io.dhuff;

import org.jspecify.annotations.NullMarked;

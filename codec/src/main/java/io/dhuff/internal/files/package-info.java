/** Writes files whole or not at all. Not API. */
@NullMarked
package io.dhuff.internal.files;

import org.jspecify.annotations.NullMarked;

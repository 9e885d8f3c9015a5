/** Reed-Solomon codes over GF(1024). */
@NullMarked
package io.dhuff.internal.line.rs;

import org.jspecify.annotations.NullMarked;

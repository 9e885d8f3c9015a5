/** Optimal D-ary prefix codes for given weights. This package needs only the JDK. */
@NullMarked
package io.dhuff.huffman;

import org.jspecify.annotations.NullMarked;

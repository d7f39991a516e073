/** Internal: the child expand operator. */
@NullMarked
package dev.efm.expand.child;

import org.jspecify.annotations.NullMarked;

/** Building blocks for networks. Each takes its parameters from the scope that it is given. */
@NullMarked
package dev.efm.sdk.layer;

import org.jspecify.annotations.NullMarked;

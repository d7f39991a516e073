/**
 * Contract tests. A plugin's whole test is a JUnit 5 class that extends the contract of its extension point:
 *
 * <pre>{@code
 * class BothEndsTest extends ExpandOperatorContract {
 *     protected ExpandOperator plugin() {
 *         return new BothEnds();
 *     }
 * }
 * }</pre>
 */
@NullMarked
package dev.efm.testkit;

import org.jspecify.annotations.NullMarked;

package dev.efm.it.contract;

import static dev.efm.it.contract.Shipped.CATALOG;

import dev.efm.api.plugin.ExpandOperator;
import dev.efm.api.state.Condition;
import dev.efm.api.state.Datum;
import dev.efm.api.state.Part;
import dev.efm.api.state.Space;
import dev.efm.api.tensor.Array;
import dev.efm.it.rig.Rig;
import dev.efm.runtime.internal.plugins.Kind;
import dev.efm.testkit.ExpandOperatorContract;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Nested;

/** Our expand operators, under the contract that outsiders get. */
class OperatorContractsTest {
    abstract static class Operator extends ExpandOperatorContract {
        private final ExpandOperator plugin;
        private final String settings;

        Operator(String name, String settings) {
            this.plugin = CATALOG.get(Kind.EXPAND, name);
            this.settings = settings;
        }

        @Override
        protected ExpandOperator plugin() {
            return plugin;
        }

        @Override
        protected Map<String, String> settings() {
            return Rig.settings(settings);
        }
    }

    @Nested
    class Concat extends Operator {
        Concat() {
            super("concat", "");
        }
    }

    @Nested
    class FixedCanvas extends Operator {
        FixedCanvas() {
            super("identity", "");
        }
    }

    @Nested
    class Positional extends Operator {
        Positional() {
            super("positional", "");
        }
    }

    @Nested
    class OrderedGraph extends Operator {
        OrderedGraph() {
            super("graph", "");
        }
    }

    @Nested
    class UnorderedGraph extends Operator {
        UnorderedGraph() {
            super("graph", "graph.order=random");
        }

        @Override
        protected boolean isOrdered() {
            return false;
        }
    }

    /** Roots come first, and each later element is the child of one. Siblings have no order. */
    abstract static class Child extends Operator {
        Child(String settings) {
            super("child", settings);
        }

        @Override
        protected Datum example(Space space, int size, RandomGenerator random) {
            int roots = 1 + random.nextInt(size);
            int[] parents = IntStream.range(0, size)
                    .map(i -> i < roots ? 0 : 1 + random.nextInt(roots))
                    .toArray();
            return super.example(space, size, random)
                    .withCondition(Condition.PARENT, new Condition(Part.ELEMENTS, Array.ofIndices(parents, size)));
        }

        @Override
        protected boolean isOrdered() {
            return false;
        }
    }

    @Nested
    class ChildAtItsParent extends Child {
        ChildAtItsParent() {
            super("child.anchor=current");
        }
    }

    @Nested
    class ChildAtItsParentsNoise extends Child {
        ChildAtItsParentsNoise() {
            super("child.anchor=initial child.root-end=0.5");
        }
    }
}

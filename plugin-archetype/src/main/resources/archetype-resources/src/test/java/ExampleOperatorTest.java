package ${package};

import dev.efm.api.plugin.ExpandOperator;
import dev.efm.testkit.ExpandOperatorContract;

class ExampleOperatorTest extends ExpandOperatorContract {
    @Override
    protected ExpandOperator plugin() {
        return new ExampleOperator();
    }
}

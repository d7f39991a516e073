package dev.efm.engine.dl4j;

import dev.efm.api.tensor.Array;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.nd4j.autodiff.samediff.internal.memory.AbstractMemoryMgr;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.api.shape.LongShapeDescriptor;
import org.nd4j.linalg.factory.Nd4j;

/**
 * Owns the native arrays of a run, and frees them when it ends. SameDiff's own manager keeps arrays of every shape
 * that it has seen, and leaves inputs and outputs to the garbage collector, which does not feel their size.
 */
final class Arena extends AbstractMemoryMgr {
    private final Map<Long, INDArray> live = new HashMap<>();

    INDArray load(Array value) {
        long[] shape = value.shape().length == 0
                ? new long[] {1}
                : Arrays.stream(value.shape()).asLongStream().toArray();
        return own(
                value.isIndices()
                        ? Nd4j.create(value.indices(), shape, DataType.INT32)
                        : Nd4j.create(value.floats(), shape, DataType.FLOAT));
    }

    @Override
    public INDArray allocate(boolean detached, DataType type, long... shape) {
        return own(Nd4j.createUninitializedDetached(type, shape));
    }

    @Override
    public INDArray allocate(boolean detached, LongShapeDescriptor descriptor) {
        return allocate(detached, descriptor.dataType(), descriptor.getShape());
    }

    @Override
    public void release(INDArray array) {
        if (live.remove(array.getId()) != null) {
            array.close();
        }
    }

    @Override
    public void close() {
        live.values().forEach(INDArray::close);
        live.clear();
    }

    private INDArray own(INDArray array) {
        live.put(array.getId(), array);
        return array;
    }
}

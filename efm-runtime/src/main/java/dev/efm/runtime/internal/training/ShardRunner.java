package dev.efm.runtime.internal.training;

import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Graph;
import dev.efm.api.tensor.Program;
import dev.efm.api.tensor.Tensor;
import dev.efm.runtime.internal.batch.Feed;
import dev.efm.runtime.internal.objective.Objective;
import dev.efm.runtime.internal.objective.Row;
import dev.efm.runtime.internal.objective.Term;
import dev.efm.runtime.internal.parallel.Seeds;
import dev.efm.runtime.internal.parallel.Workers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.random.RandomGenerator;

/**
 * Runs a batch as shards of one term and of similar size, one shard on each thread. The shards, and the order in which
 * their results are summed, do not depend on the number of threads.
 */
public final class ShardRunner implements AutoCloseable {
    private final Objective objective;
    private final Function<Graph, Program> compiler;
    private final Workers workers;
    private final int shardSize;
    private final double dropout;
    private final Map<Term, Compiled> compiled = new EnumMap<>(Term.class);

    private record Compiled(Program program, List<Tensor> dropoutMasks) {}

    private record Shard(int number, Term term, Compiled compiled, List<Row> rows) {}

    /** The compiler decides whether the programs have gradients. Each is compiled when it is first needed. */
    public ShardRunner(
            Objective objective, Function<Graph, Program> compiler, Workers workers, int shardSize, double dropout) {
        this.objective = objective;
        this.compiler = compiler;
        this.workers = workers;
        this.shardSize = shardSize;
        this.dropout = dropout;
    }

    /**
     * Adds the rows' losses and gradients to the totals.
     *
     * @param weights the weights, under their names as inputs
     * @param seed the seed of the dropout masks
     */
    public void run(List<Row> rows, Map<String, Array> weights, long step, long seed, Totals totals) {
        List<Shard> shards = shards(rows);
        Iterator<Map<String, Array>> outputs = workers.stream(
                shards.iterator(),
                shard -> {
                    Feed feed = objective.feed(shard.rows(), step);
                    RandomGenerator random = Seeds.stream(seed, shard.number());
                    for (Tensor mask : shard.compiled().dropoutMasks()) {
                        Array value = dropoutMask(feed.extents(mask.shape()), random);
                        feed.put(mask.name(), () -> value);
                    }
                    return feed.run(shard.compiled().program(), weights);
                },
                2 * workers.threads());
        shards.forEach(shard -> totals.add(shard.term(), outputs.next()));
    }

    /** The dearest shards come first, so that the threads finish together. */
    private List<Shard> shards(List<Row> rows) {
        List<Shard> shards = new ArrayList<>();
        for (Term term : Term.values()) {
            List<Row> sorted = rows.stream()
                    .filter(row -> row.term() == term)
                    .sorted(Comparator.comparingInt(row -> -row.state().size()))
                    .toList();
            int count = (sorted.size() + shardSize - 1) / shardSize;
            for (long i = 0; i < count; i++) {
                List<Row> members =
                        sorted.subList((int) (i * sorted.size() / count), (int) ((i + 1) * sorted.size() / count));
                shards.add(new Shard(shards.size(), term, compiled.computeIfAbsent(term, this::compile), members));
            }
        }
        return shards;
    }

    private Compiled compile(Term term) {
        Objective.Loss loss = objective.loss(term, dropout > 0);
        return new Compiled(compiler.apply(loss.graph()), loss.dropoutMasks());
    }

    private Array dropoutMask(int[] extents, RandomGenerator random) {
        Array mask = Array.zeros(extents);
        float[] entries = mask.floats();
        float kept = (float) (1 / (1 - dropout));
        for (int i = 0; i < entries.length; i++) {
            entries[i] = random.nextFloat() < dropout ? 0 : kept;
        }
        return mask;
    }

    @Override
    public void close() {
        compiled.values().forEach(entry -> entry.program().close());
    }
}

package dev.efm.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.efm.api.network.Batch;
import dev.efm.api.network.Network;
import dev.efm.api.network.Outputs;
import dev.efm.api.plugin.Domain;
import dev.efm.api.plugin.Engine;
import dev.efm.api.plugin.InsertionHead;
import dev.efm.api.plugin.Interpolant;
import dev.efm.api.plugin.Modality;
import dev.efm.api.plugin.ShippedModel;
import dev.efm.api.plugin.TransportMap;
import dev.efm.api.state.Channel;
import dev.efm.api.state.Part;
import dev.efm.api.state.Space;
import dev.efm.api.tensor.Graph;
import dev.efm.api.tensor.Op;
import dev.efm.api.tensor.Program;
import dev.efm.api.tensor.Tensor;
import dev.efm.runtime.internal.plugins.Catalog;
import dev.efm.runtime.internal.plugins.Kind;
import dev.efm.testkit.internal.Expressions;
import dev.efm.testkit.internal.Surroundings;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The other contracts fail a real plugin that has one answer spoiled. */
class BrokenPluginsTest {
    private static final Catalog CATALOG = Surroundings.catalog();

    /** Returns an object that answers as the real one does, but for a change to what one method returns. */
    @SuppressWarnings("unchecked")
    private static <T, R> T spoiled(Class<T> type, T real, String name, BiFunction<Object[], R, R> change) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(), new Class<?>[] {type}, (proxy, method, given) -> {
                    try {
                        Object answer = method.invoke(real, given);
                        return method.getName().equals(name) ? change.apply(given, (R) answer) : answer;
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                }));
    }

    private static void fails(Runnable check, String words) {
        assertThatThrownBy(check::run).isInstanceOf(AssertionError.class).hasMessageContaining(words);
    }

    private static InsertionHeadContract head(String name, UnaryOperator<InsertionHead.Law> change) {
        return new InsertionHeadContract() {
            @Override
            protected InsertionHead plugin() {
                return spoiled(
                        InsertionHead.class,
                        CATALOG.get(Kind.INSERTION, name),
                        "law",
                        (Object[] given, InsertionHead.Law law) -> change.apply(law));
            }
        };
    }

    private static InsertionHeadContract drawing(UnaryOperator<int[]> change) {
        return head(
                "count",
                law -> spoiled(
                        InsertionHead.Law.class, law, "draw", (Object[] given, int[] counts) -> change.apply(counts)));
    }

    @Test
    void heads() {
        fails(drawing(counts -> new int[] {0, 1, 0, 0})::itDrawsOnlyAtOpenSlotsAndWithinTheLimit, "0 for a closed one");
        fails(drawing(counts -> new int[] {2, 0, 0, 0})::itDrawsOnlyAtOpenSlotsAndWithinTheLimit, "past the limit");
        fails(
                drawing(counts -> new int[] {counts[2], 0, counts[0], 0})
                        ::onceFittedItInsertsTheJumpsShareOfWhatIsMissing,
                "must be of one law");
        Random own = new Random(1);
        fails(
                drawing(counts -> new int[] {own.nextInt(2), 0, 0, 0})::itsDrawsDependOnTheGeneratorAlone,
                "all randomness");
        fails(
                head("poisson", law -> spoiled(InsertionHead.Law.class, law, "honoursSize", (given, answer) -> true))
                        ::itHonoursASizeIfItSaysSo,
                "asked for the size 9..10");
    }

    private static TransportMapContract map(String method, BiFunction<Object[], Tensor, Tensor> change) {
        return new TransportMapContract() {
            @Override
            protected TransportMap plugin() {
                return spoiled(TransportMap.class, CATALOG.get(Kind.TRANSPORT, "denoiser"), method, change);
            }
        };
    }

    @Test
    void transportMaps() {
        fails(map("move", (given, moved) -> (Tensor) given[1])::aJumpOfNoLengthMovesNothing, "level does not change");
        fails(
                map(
                                "compose",
                                (given, target) -> ((Tensor) given[1])
                                        .plus((Tensor) given[3])
                                        .times(0.5))::theSemigroupTargetLandsWhereTwoJumpsDo,
                "the ground that it covers");
        fails(
                map("diagonalTarget", (given, clean) -> clean.minus((Tensor) given[0]))
                        ::theDiagonalTargetLeadsAlongTheInterpolant,
                "must move along");
        fails(map("loss", (given, loss) -> loss.times(-1))::theLossIsLeastAtItsTarget, "must be least");
    }

    private static InterpolantContract interpolant(String method, BiFunction<Object[], Double, Double> change) {
        return new InterpolantContract() {
            @Override
            protected Interpolant plugin() {
                return spoiled(
                        Interpolant.class,
                        CATALOG.get(Kind.INTERPOLANT, "mixed"),
                        "course",
                        (Object[] given, Interpolant.Course course) ->
                                spoiled(Interpolant.Course.class, course, method, change));
            }
        };
    }

    @Test
    void interpolants() {
        fails(
                interpolant("levelRate", (given, rate) -> 1.0)::theLevelRunsFromNoiseToDataAtItsStatedRate,
                "slope of level()");
        fails(
                interpolant("time", (given, time) -> 0.9 * time)::theWarpCoversAllTimeAndThePriorHasAScale,
                "not from 0 to 1");
    }

    @SuppressWarnings({"unchecked", "rawtypes"})
    private static <R> ModalityContract<Object> points(
            Path directory, String method, BiFunction<Object[], R, R> change) {
        ModalityContract<Object> contract = new ModalityContract<>() {
            @Override
            protected Modality<Object> plugin() {
                return spoiled(
                        Modality.class,
                        (Modality) CATALOG.get(Kind.MODALITY, "points"),
                        "domain",
                        (Object[] given, Domain domain) -> spoiled(Domain.class, domain, method, change));
            }

            @Override
            protected Path data(Path in) throws IOException {
                return Files.writeString(in.resolve("sets.jsonl"), "[[1], [3]]\n[[0], [2], [-1], [5]]\n");
            }
        };
        contract.scratch = directory;
        return contract;
    }

    @Test
    void modalities(@TempDir Path directory) {
        Network leaky = (scope, batch) -> {
            Tensor values = batch.field(Part.ELEMENTS).values();
            return new Outputs(
                    Map.of(Part.ELEMENTS, values), values.exp().sum(1).reshape(Batch.STATES, 1), values);
        };
        assertThatThrownBy(
                        points(directory, "network", (given, network) -> leaky)::theNetworkIgnoresPaddingAndOtherStates)
                .hasMessageContainingAll("network's summary", "Field.mask()");
        assertThatThrownBy(
                        points(directory, "space", (given, space) -> Space.of(Channel.real(1), 3))
                                ::examplesFitTheSpaceAndDecodeToThemselves)
                .hasMessageContaining("encode() of sample 1 does not fit");
    }

    @Test
    void anEngineThatGivesNoGradients() {
        Engine real = Surroundings.engine();
        EngineContract contract = new EngineContract() {
            @Override
            protected Engine plugin() {
                return spoiled(Engine.class, real, "differentiate", (Object[] given, Program program) -> {
                    program.close();
                    return real.compile((Graph) given[0], Map.of());
                });
            }
        };
        fails(() -> contract.gradientsMatchDifferences(Expressions.all().get("exp")), "gradient of in/x");
    }

    @Test
    void theEngineContractUsesEveryOperator() {
        assertThat(Graph.sorted(Expressions.all().values()).stream().map(Tensor::op))
                .contains(Op.values());
    }

    @Test
    void aShippedModelWithNoBytes(@TempDir Path directory) {
        ShippedModelContract contract = new ShippedModelContract() {
            @Override
            protected ShippedModel plugin() {
                return new ShippedModel() {
                    @Override
                    public String name() {
                        return "Empty model";
                    }

                    @Override
                    public String description() {
                        return "Nothing.";
                    }

                    @Override
                    public InputStream open() {
                        return InputStream.nullInputStream();
                    }
                };
            }
        };
        assertThatThrownBy(() -> contract.itOpensByNameAndMostOfItsSamplesAreValid(directory))
                .hasMessageContaining("a whole model file");
        fails(contract::itHasANameToTypeAndOneLineOfDescription, "lower-case letters");
    }
}

package dev.efm.it.outside.application;

import com.google.inject.Guice;
import com.google.inject.multibindings.Multibinder;
import dev.efm.api.UserException;
import dev.efm.api.data.Sink;
import dev.efm.api.plugin.Plugin;
import dev.efm.api.plugin.ShippedModel;
import dev.efm.runtime.Efm;
import dev.efm.runtime.EfmModule;
import dev.efm.runtime.Model;
import dev.efm.runtime.job.Sampling;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** An application that shares a model among threads, beside a second runtime from its own injector. */
public final class Sharing {
    private static final int THREADS = 16;
    private static final int EACH = 20;

    private Sharing() {}

    /** Takes the place of the shipped model. */
    public static final class Withdrawn implements ShippedModel {
        @Override
        public String name() {
            return "qm9";
        }

        @Override
        public String description() {
            return "Withdrawn.";
        }

        @Override
        public InputStream open() throws IOException {
            throw new IOException("withdrawn");
        }
    }

    public static void main(String[] arguments) throws Exception {
        List<String> expected;
        try (Efm single = Efm.builder().threads(1).build();
                Model<?> model = single.open("qm9", Map.of())) {
            expected = lines(model, Sampling.of(THREADS * EACH));
        }
        System.out.println("samples: " + expected.size());

        try (Efm efm = Efm.builder().threads(4).build();
                Model<?> model = efm.open("qm9", Map.of())) {
            System.out.println("as on one thread: " + onManyThreads(model).equals(expected));
            try (Efm other = Guice.createInjector(
                            new EfmModule(),
                            binder -> Multibinder.newSetBinder(binder, Plugin.class)
                                    .addBinding()
                                    .to(Withdrawn.class))
                    .getInstance(Efm.class)) {
                System.out.println("the injector's plugin replaces ours: " + hasWithdrawn(other));
                System.out.println("and only in its own runtime: " + !hasWithdrawn(efm));
            }
            System.out.println("which outlives the other: "
                    + lines(model, Sampling.of(EACH)).equals(expected.subList(0, EACH)));
        }
    }

    private static boolean hasWithdrawn(Efm efm) {
        try {
            return efm.info("qm9").stages().isEmpty();
        } catch (UserException e) {
            return e.getMessage().contains("withdrawn");
        }
    }

    private static List<String> onManyThreads(Model<?> model) throws InterruptedException, ExecutionException {
        ExecutorService pool = Executors.newFixedThreadPool(THREADS);
        CountDownLatch together = new CountDownLatch(THREADS);
        List<Callable<List<String>>> tasks = new ArrayList<>();
        for (long first = 0; first < THREADS * EACH; first += EACH) {
            Sampling part = Sampling.of(EACH).withFirst(first);
            tasks.add(() -> {
                together.countDown();
                together.await();
                return lines(model, part);
            });
        }
        List<String> all = new ArrayList<>();
        try {
            for (Future<List<String>> part : pool.invokeAll(tasks)) {
                all.addAll(part.get());
            }
        } finally {
            pool.shutdown();
        }
        return all;
    }

    private static <T> List<String> lines(Model<T> model, Sampling sampling) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (Sink<T> sink = model.modality().write("smi", bytes, model.info().description())) {
            for (T sample : model.sample(sampling).toList()) {
                sink.write(sample);
            }
        }
        return bytes.toString(StandardCharsets.UTF_8).lines().toList();
    }
}

package dev.efm.spark;

import dev.efm.cli.Invocation;
import dev.efm.runtime.Efm;
import dev.efm.runtime.Insides;
import dev.efm.runtime.internal.training.Crew;
import dev.efm.runtime.internal.training.Trainee;
import java.io.Serializable;
import java.util.Deque;
import java.util.Objects;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.jspecify.annotations.Nullable;

/** A briefing, as a broadcast value. An executor has one copy, which keeps a trainee for each task that runs at once. */
final class SharedTrainees implements Serializable {
    private static final long serialVersionUID = 1;

    private final String[] arguments;
    private final int cores;
    private final Crew.Briefing briefing;
    private transient @Nullable Deque<Trainee> idle;

    SharedTrainees(String[] arguments, int cores, Crew.Briefing briefing) {
        this.cores = cores;
        this.arguments = arguments;
        this.briefing = briefing;
    }

    Crew.Result run(Crew.Snapshot start, Crew.Task task) {
        Trainee trainee = Objects.requireNonNullElseGet(idle().poll(), this::enrol);
        try {
            return trainee.run(start, task);
        } finally {
            idle().push(trainee);
        }
    }

    private synchronized Deque<Trainee> idle() {
        if (idle == null) {
            idle = new ConcurrentLinkedDeque<>();
        }
        return idle;
    }

    private Trainee enrol() {
        Invocation command = Cluster.parse(arguments);
        Efm.Builder runtime = command.runtime();
        if (!command.choosesThreads()) {
            runtime.threads(cores);
        }
        return Insides.trainee(runtime.build(), briefing);
    }
}

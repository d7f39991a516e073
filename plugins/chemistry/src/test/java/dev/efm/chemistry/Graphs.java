package dev.efm.chemistry;

import dev.efm.api.state.Pairs;
import dev.efm.chemistry.graph.Atom;
import dev.efm.chemistry.graph.MolecularGraph;
import dev.efm.chemistry.graph.Valences;
import dev.efm.chemistry.smiles.SmilesReader;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Graphs for tests. */
public final class Graphs {
    private static final int[][] TYPES = {{6, 0}, {6, 0}, {6, 0}, {7, 0}, {8, 0}, {16, 0}, {17, 0}, {7, 1}, {8, -1}};

    private static final byte[] ORDERS = {0, 1, 1, 1, 1, 1, 1, 2, 2, 3};

    private Graphs() {}

    public static MolecularGraph of(String smiles) {
        return Containers.graph(new SmilesReader().parse(smiles));
    }

    /** Returns a graph as a poor model might draw it: often invalid, sometimes in pieces. */
    public static MolecularGraph random(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int size = 1 + random.nextInt(9);
        byte[] orders = new byte[Pairs.count(size)];
        for (int atom = 1; atom < size; atom++) {
            orders[Pairs.index(atom, Math.max(0, atom - 1 - random.nextInt(2)))] =
                    ORDERS[random.nextInt(ORDERS.length)];
            if (random.nextInt(4) == 0) {
                orders[Pairs.index(atom, random.nextInt(atom))] = 1;
            }
        }
        Atom[] atoms = new Atom[size];
        Arrays.fill(atoms, new Atom(6, 0, 0));
        MolecularGraph bonds = new MolecularGraph(atoms, orders);
        Arrays.setAll(atoms, atom -> {
            int[] type = TYPES[random.nextInt(TYPES.length)];
            return new Atom(type[0], type[1], Valences.hydrogens(type[0], type[1], bonds.bondSum(atom)));
        });
        return new MolecularGraph(atoms, orders);
    }
}

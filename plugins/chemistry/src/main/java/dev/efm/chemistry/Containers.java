package dev.efm.chemistry;

import dev.efm.api.UserException;
import dev.efm.api.state.Pairs;
import dev.efm.chemistry.graph.Atom;
import dev.efm.chemistry.graph.MolecularGraph;
import dev.efm.chemistry.graph.Valences;
import java.io.Serializable;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.openscience.cdk.interfaces.IAtom;
import org.openscience.cdk.interfaces.IAtomContainer;
import org.openscience.cdk.interfaces.IBond;
import org.openscience.cdk.silent.SilentChemObjectBuilder;

/** Converts between CDK's containers and plain graphs. */
public final class Containers {
    private static final int MAX_CHARGE = 15;

    private Containers() {}

    /** Returns a graph as a container with implicit hydrogens. */
    public static IAtomContainer container(MolecularGraph graph) {
        IAtomContainer container = SilentChemObjectBuilder.getInstance().newAtomContainer();
        for (int i = 0; i < graph.size(); i++) {
            Atom atom = graph.atom(i);
            IAtom added = container.newAtom(atom.element(), atom.hydrogens());
            added.setFormalCharge(atom.charge());
            for (int other : graph.neighbours(i)) {
                if (other < i) {
                    container.newBond(container.getAtom(other), added, order(graph.order(i, other)));
                }
            }
        }
        return container;
    }

    /**
     * Returns a graph as a container of about 150 bytes for a small molecule, a twentieth of CDK's own. It unpacks
     * itself when one of its methods is first called, which {@link #graph} does not do.
     */
    public static IAtomContainer packed(MolecularGraph graph) {
        return (IAtomContainer) Proxy.newProxyInstance(
                IAtomContainer.class.getClassLoader(), new Class<?>[] {IAtomContainer.class}, new Packed(graph));
    }

    /**
     * Returns the graph of a container, without its stereochemistry, isotopes and coordinates. Hydrogen atoms become
     * counts on their heavy atoms.
     *
     * @throws UserException with the reason, if it holds something other than elements and Kekulé bonds
     */
    public static MolecularGraph graph(IAtomContainer molecule) {
        if (Proxy.isProxyClass(molecule.getClass()) && Proxy.getInvocationHandler(molecule) instanceof Packed packed) {
            return packed.graph();
        }
        int[] place = new int[molecule.getAtomCount()];
        int size = 0;
        for (int i = 0; i < place.length; i++) {
            place[i] = isPlainHydrogen(molecule, molecule.getAtom(i)) ? -1 : size++;
        }
        if (size > MolecularGraph.MAX_ATOMS) {
            throw new UserException("it has " + size + " heavy atoms, and the limit is " + MolecularGraph.MAX_ATOMS);
        }
        byte[] orders = new byte[Pairs.count(size)];
        int[] hydrogens = new int[size];
        int[] bondSums = new int[place.length];
        for (IBond bond : molecule.bonds()) {
            int begin = molecule.indexOf(bond.getBegin());
            int end = molecule.indexOf(bond.getEnd());
            int order = order(bond);
            bondSums[begin] += order;
            bondSums[end] += order;
            if (place[begin] < 0 || place[end] < 0) {
                hydrogens[Math.max(place[begin], place[end])]++;
            } else if (begin == end || orders[Pairs.index(place[begin], place[end])] != 0) {
                throw new UserException("atom " + (begin + 1) + " is bonded to itself, or twice to one atom");
            } else {
                orders[Pairs.index(place[begin], place[end])] = (byte) order;
            }
        }
        Atom[] atoms = new Atom[size];
        for (int i = 0; i < place.length; i++) {
            if (place[i] >= 0) {
                atoms[place[i]] = atom(molecule.getAtom(i), bondSums[i], hydrogens[place[i]]);
            }
        }
        return new MolecularGraph(atoms, orders);
    }

    private static Atom atom(IAtom atom, int bondSum, int drawnHydrogens) {
        int element = Objects.requireNonNullElse(atom.getAtomicNumber(), 0);
        int charge = Objects.requireNonNullElse(atom.getFormalCharge(), 0);
        if (element < 1) {
            throw new UserException("it has a wildcard or R-group atom, which is not an element; remove that atom");
        }
        if (Math.abs(charge) > MAX_CHARGE) {
            throw new UserException("it has an atom of charge " + charge + ", beyond the limit of " + MAX_CHARGE);
        }
        Integer stated = atom.getImplicitHydrogenCount();
        int implicit = stated == null ? Valences.hydrogens(element, charge, bondSum) : stated;
        return new Atom(element, charge, implicit + drawnHydrogens);
    }

    private static boolean isPlainHydrogen(IAtomContainer molecule, IAtom atom) {
        if (!isHydrogen(atom)
                || Objects.requireNonNullElse(atom.getFormalCharge(), 0) != 0
                || Objects.requireNonNullElse(atom.getImplicitHydrogenCount(), 0) != 0) {
            return false;
        }
        List<IBond> bonds = molecule.getConnectedBondsList(atom);
        return bonds.size() == 1
                && bonds.get(0).getOrder() == IBond.Order.SINGLE
                && !isHydrogen(bonds.get(0).getOther(atom));
    }

    private static boolean isHydrogen(IAtom atom) {
        return Objects.requireNonNullElse(atom.getAtomicNumber(), 0) == 1;
    }

    private static int order(IBond bond) {
        int order = bond.getOrder() == null ? 0 : bond.getOrder().numeric();
        if (order < 1 || order > 3) {
            throw new UserException("it has a bond that is not single, double or triple");
        }
        return order;
    }

    private static IBond.Order order(int order) {
        return switch (order) {
            case 1 -> IBond.Order.SINGLE;
            case 2 -> IBond.Order.DOUBLE;
            default -> IBond.Order.TRIPLE;
        };
    }

    /** One integer for each atom and for each bond, until somebody looks inside. */
    private static final class Packed implements InvocationHandler, Serializable {
        private static final long serialVersionUID = 1;

        private final int size;
        private final int[] words;

        @SuppressWarnings("serial") // CDK's containers are serializable, though their interface is not.
        private @Nullable IAtomContainer unpacked;

        Packed(MolecularGraph graph) {
            IntStream.Builder all = IntStream.builder();
            for (Atom atom : graph.atoms()) {
                all.add(atom.hydrogens() << 16 | (atom.charge() & 0xff) << 8 | atom.element());
            }
            byte[] orders = graph.orders();
            for (int pair = 0; pair < orders.length; pair++) {
                if (orders[pair] > 0) {
                    all.add(pair << 2 | (orders[pair] & 3));
                }
            }
            this.size = graph.size();
            this.words = all.build().toArray();
        }

        synchronized MolecularGraph graph() {
            if (unpacked != null) {
                return Containers.graph(unpacked);
            }
            Atom[] atoms = new Atom[size];
            Arrays.setAll(atoms, i -> new Atom(words[i] & 0xff, (byte) (words[i] >> 8), words[i] >>> 16));
            byte[] orders = new byte[Pairs.count(size)];
            for (int i = size; i < words.length; i++) {
                orders[words[i] >> 2] = (byte) (words[i] & 3);
            }
            return new MolecularGraph(atoms, orders);
        }

        private synchronized IAtomContainer unpack() {
            if (unpacked == null) {
                unpacked = container(graph());
            }
            return unpacked;
        }

        @Override
        public @Nullable Object invoke(Object proxy, Method method, Object[] arguments) throws Throwable {
            if (method.getName().equals("equals")) {
                return proxy == arguments[0];
            }
            try {
                return method.invoke(unpack(), arguments);
            } catch (InvocationTargetException e) {
                throw e.getTargetException();
            }
        }
    }
}

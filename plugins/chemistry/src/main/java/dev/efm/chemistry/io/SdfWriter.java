package dev.efm.chemistry.io;

import dev.efm.chemistry.drawing.Coordinates;
import dev.efm.chemistry.graph.Atom;
import dev.efm.chemistry.graph.MolecularGraph;
import dev.efm.chemistry.graph.Sanitizer;
import dev.efm.chemistry.graph.Valences;
import dev.efm.chemistry.smiles.SmilesWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import javax.vecmath.Point2d;

/** Spells a graph as an SDF record with 2D coordinates. It holds no date, so equal graphs give equal bytes. */
public final class SdfWriter {
    private static final int V2000_LIMIT = 999;
    /** In V2000's valence column, where 0 means "not stated". */
    private static final int NO_BONDS = 15;

    private static final int SMALLEST_TRANS_RING = 8;

    private final MolecularGraph graph;
    private final Point2d[] points;
    private final List<int[]> bonds = new ArrayList<>();
    private final StringBuilder text = new StringBuilder();

    private SdfWriter(MolecularGraph graph) {
        this.graph = graph;
        this.points = Coordinates.of(graph);
        for (int atom = 0; atom < graph.size(); atom++) {
            for (int other : graph.neighbours(atom)) {
                if (other < atom) {
                    bonds.add(new int[] {other, atom});
                }
            }
        }
    }

    /** Returns the record, titled with its number. Its fields are the SMILES and, if it is invalid, the reason. */
    public static String write(MolecularGraph graph, long number) {
        SdfWriter writer = new SdfWriter(graph);
        writer.line("sample %d\n  %-18s2D\n", number, "EFM");
        if (writer.bonds.size() > V2000_LIMIT) {
            writer.v3000();
        } else {
            writer.v2000();
        }
        writer.line("M  END\n> <smiles>\n%s\n", SmilesWriter.write(graph));
        Sanitizer.fault(graph).ifPresent(fault -> writer.line("> <invalid>\n%s\n", fault));
        return writer.text.append("$$$$\n").toString();
    }

    private void v2000() {
        line("%3d%3d  0  0  0  0  0  0  0  0999 V2000", graph.size(), bonds.size());
        for (int i = 0; i < graph.size(); i++) {
            line(
                    "%10.4f%10.4f    0.0000 %-3s 0  0  0  0  0%3d  0  0  0  0  0  0",
                    points[i].x, points[i].y, graph.atom(i).symbol(), statedValence(i, NO_BONDS));
        }
        for (int[] bond : bonds) {
            line("%3d%3d%3d%3d", bond[0] + 1, bond[1] + 1, graph.order(bond[0], bond[1]), isEither(bond) ? 3 : 0);
        }
        for (int i = 0; i < graph.size(); i++) {
            if (graph.atom(i).charge() != 0) {
                line("M  CHG  1%4d%4d", i + 1, graph.atom(i).charge());
            }
        }
    }

    private void v3000() {
        line("  0  0  0  0  0  0  0  0  0  0999 V3000\nM  V30 BEGIN CTAB");
        line("M  V30 COUNTS %d %d 0 0 0\nM  V30 BEGIN ATOM", graph.size(), bonds.size());
        for (int i = 0; i < graph.size(); i++) {
            Atom atom = graph.atom(i);
            int valence = statedValence(i, -1);
            String stated =
                    (atom.charge() == 0 ? "" : " CHG=" + atom.charge()) + (valence == 0 ? "" : " VAL=" + valence);
            line("M  V30 %d %s %.4f %.4f 0 0%s", i + 1, atom.symbol(), points[i].x, points[i].y, stated);
        }
        line("M  V30 END ATOM\nM  V30 BEGIN BOND");
        for (int k = 0; k < bonds.size(); k++) {
            int[] bond = bonds.get(k);
            int order = graph.order(bond[0], bond[1]);
            line("M  V30 %d %d %d %d%s", k + 1, order, bond[0] + 1, bond[1] + 1, isEither(bond) ? " CFG=2" : "");
        }
        line("M  V30 END BOND\nM  V30 END CTAB");
    }

    /** Returns the valence of an atom whose hydrogens readers could disagree on, and 0 for any other. */
    private int statedValence(int index, int zero) {
        Atom atom = graph.atom(index);
        int valence = graph.bondSum(index) + atom.hydrogens();
        boolean isPlain = atom.charge() == 0 && atom.element() <= 9 && valence == Valences.usual(atom.element());
        if (isPlain || valence >= NO_BONDS) {
            return 0;
        }
        return valence == 0 ? zero : valence;
    }

    /** Returns whether a bond is double and its drawing would otherwise claim cis or trans. */
    private boolean isEither(int[] bond) {
        if (graph.order(bond[0], bond[1]) != 2 || graph.degree(bond[0]) < 2 || graph.degree(bond[1]) < 2) {
            return false;
        }
        int ring = graph.ringThrough(bond[0], bond[1]).length;
        return ring == 0 || ring >= SMALLEST_TRANS_RING;
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the class path.
    private void line(String format, Object... values) {
        text.append(String.format(Locale.ROOT, format, values)).append('\n');
    }
}

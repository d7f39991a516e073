package dev.efm.chemistry.smiles;

import dev.efm.api.UserException;
import dev.efm.chemistry.graph.MolecularGraph;
import dev.efm.chemistry.graph.Valences;
import dev.efm.sdk.input.Line;
import java.util.BitSet;
import org.openscience.cdk.exception.InvalidSmilesException;
import org.openscience.cdk.interfaces.IAtom;
import org.openscience.cdk.interfaces.IAtomContainer;
import org.openscience.cdk.interfaces.IBond;
import org.openscience.cdk.silent.SilentChemObjectBuilder;
import org.openscience.cdk.smiles.SmilesParser;

/** Parses SMILES with CDK, and gives bare atoms the hydrogens that RDKit would. It is not thread-safe. */
public final class SmilesReader {
    /** Leaves room for hydrogens that are written as atoms. */
    private static final int MAX_WRITTEN_ATOMS = 4 * MolecularGraph.MAX_ATOMS;

    private final SmilesParser parser = new SmilesParser(SilentChemObjectBuilder.getInstance());

    /** Makes a reader. */
    public SmilesReader() {}

    /**
     * Returns the molecule in a Kekulé form. Its valences are not checked.
     *
     * @throws UserException with the reason, if the text is not one SMILES string
     */
    public IAtomContainer parse(String smiles) {
        if (smiles.equals(SmilesWriter.NO_ATOMS)) {
            return SilentChemObjectBuilder.getInstance().newAtomContainer();
        }
        BitSet bare = bareAtoms(smiles);
        IAtomContainer molecule;
        try {
            molecule = parser.parseSmiles(smiles);
        } catch (InvalidSmilesException | RuntimeException e) {
            throw new UserException(Line.quote(smiles) + " is not SMILES: " + reason(e), e);
        }
        for (int i = bare.nextSetBit(0); i >= 0 && i < molecule.getAtomCount(); i = bare.nextSetBit(i + 1)) {
            IAtom atom = molecule.getAtom(i);
            int bondSum = 0;
            for (IBond bond : atom.bonds()) {
                bondSum += bond.getOrder().numeric();
            }
            atom.setImplicitHydrogenCount(Valences.hydrogens(atom.getAtomicNumber(), 0, bondSum));
        }
        return molecule;
    }

    /** Returns whether the text parses. */
    public boolean accepts(String text) {
        try {
            parse(text);
            return true;
        } catch (UserException e) {
            return false;
        }
    }

    /** Returns the numbers of the atoms that are written without brackets, and refuses what SMILES has no use for. */
    private static BitSet bareAtoms(String smiles) {
        BitSet bare = new BitSet();
        int atoms = 0;
        boolean inBrackets = false;
        for (int at = 0; at < smiles.length(); at++) {
            char c = smiles.charAt(at);
            if (c <= ' ' || c > '~' || (!inBrackets && "HDT>".indexOf(c) >= 0)) {
                throw new UserException(
                        Line.quote(smiles) + " is not SMILES: it holds " + Line.quote(String.valueOf(c)));
            }
            if (!inBrackets && "[*BCNOPSFIbcnops".indexOf(c) >= 0) {
                bare.set(atoms++, c != '[');
            }
            inBrackets = c == '[' || (inBrackets && c != ']');
        }
        if (atoms == 0) {
            throw new UserException(smiles.isEmpty() ? "there is no SMILES" : Line.quote(smiles) + " is not SMILES");
        }
        if (atoms > MAX_WRITTEN_ATOMS) {
            throw new UserException("it has " + atoms + " atoms, and the limit is " + MolecularGraph.MAX_ATOMS);
        }
        return bare;
    }

    /** Returns the parser's complaint without its copy of the input. */
    private static String reason(Exception failure) {
        String message = String.valueOf(failure.getMessage());
        if (message.contains("kekul")) {
            return "its aromatic atoms have no Kekulé form; is an [nH] missing?";
        }
        String first = message.lines().findFirst().orElse("");
        int quoted = first.indexOf("', ");
        return quoted < 0 ? "it is malformed" : first.substring(quoted + 3).replaceFirst("[:,. ]+$", "");
    }
}

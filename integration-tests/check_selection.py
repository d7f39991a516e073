"""Runs tools/select_conformers.py on a few records, and checks which it keeps."""

import subprocess
import sys
import tempfile
from pathlib import Path

from rdkit import Chem

SELECTOR = Path(__file__).parent.parent / "tools" / "select_conformers.py"


def record(smiles: str) -> str:
    molecule = Chem.AddHs(Chem.MolFromSmiles(smiles))
    return f"{Chem.MolToMolBlock(molecule)}>  <smiles>\n{smiles}\n\n$$$$\n"


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        source, test, out = (Path(name, part + ".sdf") for part in ("source", "test", "out"))
        test.write_text(record("C[C@H](N)C(=O)O"))
        alanines = record("C[C@@H](N)C(=O)O") + record("[O-]C(=O)C(C)[NH3+]")
        kept = record("NCCC(=O)O") + record("CCO")
        source.write_text(alanines + "no molecule\n$$$$\n" + kept + record("CCN"))
        words = [sys.executable, SELECTOR, source, "--without", test, "--most=2", "-o", out]
        command = [str(word) for word in words]

        run = subprocess.run(command, capture_output=True, text=True)
        assert "2 of test molecules and 1 that RDKit cannot read" in run.stderr, run.stderr
        assert out.read_text() == kept

        again = subprocess.run(command, capture_output=True, text=True)
        assert again.returncode == 2 and "File exists" in again.stderr, again.stderr


if __name__ == "__main__":
    main()

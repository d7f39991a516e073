"""Runs tools/convert_geom.py on a small folder in GEOM's layout, and checks what it writes."""

import gzip
import json
import pickle
import subprocess
import sys
import tempfile
from fractions import Fraction
from pathlib import Path

from rdkit import Chem
from rdkit.Chem import rdDistGeom

CONVERTER = Path(__file__).parent.parent / "tools" / "convert_geom.py"
MOLECULES = ["CCO", "CCCO", "CCN", "CCCN"]


def conformer(smiles: str, weight: float) -> dict[str, object]:
    """Its first coordinate is its weight, so that the output shows which were kept."""
    molecule = Chem.AddHs(Chem.MolFromSmiles(smiles))
    rdDistGeom.EmbedMolecule(molecule, randomSeed=1)
    molecule.GetConformer().SetAtomPosition(0, (weight, 0.0, 1.0))
    return {"rd_mol": molecule, "boltzmannweight": weight}


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        contents: dict[str, object] = {"CCF": Fraction(1, 2)}
        for smiles in MOLECULES:
            own = [conformer(smiles, weight) for weight in (0.1, 0.3, 0.2)]
            contents[smiles] = {"conformers": [*own, conformer("COC", 0.4)]}
        summary: dict[str, dict[str, object]] = {"C": {}}
        for smiles, content in contents.items():
            (folder / f"{smiles}.pickle").write_bytes(pickle.dumps(content))
            summary[smiles] = {"pickle_path": f"{smiles}.pickle", "uniqueconfs": 4}
        (folder / "summary_qm9.json").write_text(json.dumps(summary))
        sizes = ["--train=2", "--valid=1", "--conformers=2", "--test-conformers", "3", "9"]
        command = [sys.executable, CONVERTER, folder / "summary_qm9.json", "-o", folder, *sizes]
        run = subprocess.run([str(word) for word in command], capture_output=True, text=True)
        assert run.returncode == 0 and "fractions.Fraction, which is not" in run.stderr, run.stderr

        titles = []
        for part, weights in [
            ("train", [0.3, 0.2, 0.3, 0.2]),
            ("valid", [0.3, 0.2]),
            ("test", [0.3, 0.2, 0.1]),
        ]:
            with gzip.open(folder / f"{part}.sdf.gz") as stream:
                records = list(Chem.ForwardSDMolSupplier(stream, removeHs=False))
            assert [round(r.GetConformer().GetAtomPosition(0).x, 3) for r in records] == weights
            titles += list({record.GetProp("_Name") for record in records})
        assert sorted(titles) == sorted(MOLECULES), titles


if __name__ == "__main__":
    main()

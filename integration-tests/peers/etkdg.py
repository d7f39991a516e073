"""RDKit's ETKDGv3 on all the threads, from SMILES to SDF, as the peer of conformer sampling."""

import io
import time
from pathlib import Path

import turns
from rdkit import Chem
from rdkit.Chem import rdDistGeom


def main() -> None:
    parser = turns.options("Measures ETKDG, with --count conformers for each molecule.")
    parser.add_argument("--given", type=Path, required=True)
    args = parser.parse_args()
    lines = args.given.read_text(encoding="utf-8").splitlines()
    molecules = [Chem.AddHs(Chem.MolFromSmiles(line.split()[0])) for line in lines]
    method = rdDistGeom.ETKDGv3()
    method.numThreads = args.threads

    def rate(seconds: float) -> float:
        done, start = 0, time.perf_counter()
        while time.perf_counter() - start < seconds:
            with Chem.SDWriter(io.StringIO()) as out:
                for molecule in molecules:
                    for conformer in rdDistGeom.EmbedMultipleConfs(molecule, args.count, method):
                        out.write(molecule, conformer)
                        done += 1
        return done / (time.perf_counter() - start)

    turns.take(rate, args.seconds)
    turns.finish()


if __name__ == "__main__":
    main()

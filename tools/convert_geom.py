"""Converts GEOM's rdkit_folder (Axelrod and Gomez-Bombarelli, 2022) to SDF ensembles.

It writes train.sdf.gz, valid.sdf.gz and test.sdf.gz. The default sizes are those of GeoDiff's
split, but the molecules are drawn afresh.
"""

import argparse
import gzip
import json
import pickle
import random
import sys
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from rdkit import Chem

ALLOWED = {
    ("rdkit.Chem.rdchem", "Mol"),
    ("numpy", "dtype"),
    ("numpy.core.multiarray", "scalar"),
    ("numpy._core.multiarray", "scalar"),
}


class MoleculeUnpickler(pickle.Unpickler):
    """A pickle can name any function to run, so only molecules and numbers are let through."""

    def find_class(self, module: str, name: str) -> Any:  # noqa: ANN401
        if (module, name) not in ALLOWED:
            raise pickle.UnpicklingError(f"it holds {module}.{name}, which is not GEOM data")
        return super().find_class(module, name)


def constitution(molecule: Chem.Mol) -> str:
    return str(Chem.MolToSmiles(Chem.RemoveHs(molecule), isomericSmiles=False))


def read_ensemble(file: Path, smiles: str) -> list[Chem.Mol]:
    """Returns the conformers, likeliest first, less those whose bonds changed in optimisation."""
    with file.open("rb") as stream:
        conformers = MoleculeUnpickler(stream).load()["conformers"]
    stated = Chem.MolFromSmiles(smiles)
    if stated is None:
        raise ValueError("RDKit cannot read its SMILES")
    wanted = constitution(stated)
    conformers.sort(key=lambda conformer: -conformer.get("boltzmannweight", 0))
    return [each["rd_mol"] for each in conformers if constitution(each["rd_mol"]) == wanted]


def ensembles(
    folder: Path, remaining: Iterator[tuple[str, Any]], fewest: int, most: int
) -> Iterator[tuple[str, list[Chem.Mol]]]:
    for smiles, entry in remaining:
        if "pickle_path" not in entry or "." in smiles:
            continue
        if not fewest <= entry.get("uniqueconfs", fewest) <= most:
            continue
        file = folder / entry["pickle_path"]
        try:
            conformers = read_ensemble(file, smiles)
        except (OSError, EOFError, pickle.UnpicklingError, KeyError, ValueError) as failure:
            print(f"skipped {file}: {failure}", file=sys.stderr)
            continue
        if len(conformers) >= fewest:
            yield smiles, conformers


def write(file: Path, chosen: Iterator[tuple[str, list[Chem.Mol]]], each: int | None) -> None:
    molecules = records = 0
    with gzip.open(file, "wt", encoding="utf-8") as out:
        for smiles, conformers in chosen:
            molecules += 1
            for conformer in conformers[:each]:
                conformer.SetProp("_Name", smiles)
                out.write(Chem.MolToMolBlock(conformer) + "$$$$\n")
                records += 1
    print(f"wrote {records} conformers of {molecules} molecules to {file}", file=sys.stderr)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("summary", type=Path, help="summary_qm9.json or summary_drugs.json")
    parser.add_argument("-o", "--output", type=Path, required=True, help="a directory")
    parser.add_argument("--train", type=int, default=40_000, help="molecules")
    parser.add_argument("--valid", type=int, default=5_000, help="molecules")
    parser.add_argument("--test", type=int, default=200, help="molecules")
    parser.add_argument("--conformers", type=int, default=5, help="of each, except in the test")
    parser.add_argument(
        "--test-conformers",
        type=int,
        nargs=2,
        default=[50, 500],
        metavar=("FEWEST", "MOST"),
        help="the ensemble sizes that qualify for the test",
    )
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()

    try:
        entries = sorted(json.loads(args.summary.read_text(encoding="utf-8")).items())
        args.output.mkdir(parents=True, exist_ok=True)
    except (OSError, ValueError, AttributeError) as failure:
        parser.error(f"cannot convert {args.summary}: {failure}")
    random.Random(args.seed).shuffle(entries)
    # One iterator serves all three parts, so that no molecule is in two.
    remaining = iter(entries)
    for name, count, (fewest, most), each in [
        ("train", args.train, (args.conformers, sys.maxsize), args.conformers),
        ("valid", args.valid, (args.conformers, sys.maxsize), args.conformers),
        ("test", args.test, args.test_conformers, None),
    ]:
        chosen = islice(ensembles(args.summary.parent, remaining, fewest, most), count)
        write(args.output / f"{name}.sdf.gz", chosen, each)


if __name__ == "__main__":
    main()

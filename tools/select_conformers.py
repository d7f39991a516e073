"""Copies the records of SDF files, less those of molecules that a test set holds.

Two records are one molecule if their heavy atoms are joined alike, whatever their stereochemistry,
charges, hydrogens and bond orders.
"""

import argparse
import gzip
import sys
from collections.abc import Iterator
from pathlib import Path

from rdkit import Chem, rdBase

END = b"$$$$"


def skeleton(record: bytes) -> str | None:
    molecule = Chem.MolFromMolBlock(record.decode("latin-1"), sanitize=False)
    if molecule is None:
        return None
    plain = Chem.RWMol()
    heavy = {
        atom.GetIdx(): plain.AddAtom(Chem.Atom(atom.GetAtomicNum()))
        for atom in molecule.GetAtoms()
        if atom.GetAtomicNum() > 1
    }
    for bond in molecule.GetBonds():
        ends = bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()
        if all(end in heavy for end in ends):
            plain.AddBond(heavy[ends[0]], heavy[ends[1]], Chem.BondType.SINGLE)
    return str(Chem.MolToSmiles(plain))


def records(file: Path) -> Iterator[bytes]:
    """Yields each record as it is written, without its closing line."""
    lines: list[bytes] = []
    with gzip.open(file) if file.suffix.lower() == ".gz" else file.open("rb") as stream:
        for line in stream:
            if line.rstrip() == END:
                yield b"".join(lines)
                lines = []
            else:
                lines.append(line.rstrip(b"\r\n") + b"\n")
    if any(line.strip() for line in lines):
        yield b"".join(lines)


def select(source: Path, without: list[Path], most: int) -> tuple[list[bytes], int, int]:
    """Returns the records kept, and how many were left out as test molecules and as unreadable."""
    banned = {skeleton(record) for file in without for record in records(file)}
    kept: list[bytes] = []
    tested = unreadable = 0
    for record in records(source):
        if len(kept) == most:
            break
        key = skeleton(record)
        if key is None:
            unreadable += 1
        elif key in banned:
            tested += 1
        else:
            kept.append(record)
    return kept, tested, unreadable


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path, help="SDF, plain or gzipped")
    parser.add_argument("--without", type=Path, nargs="+", required=True, help="the test sets")
    parser.add_argument("--most", type=int, default=sys.maxsize, help="records, from the start")
    parser.add_argument("-o", "--output", type=Path, required=True, help="a new SDF file")
    args = parser.parse_args()

    try:
        with rdBase.BlockLogs():
            kept, tested, unreadable = select(args.source, args.without, args.most)
        with args.output.open("xb") as out:
            out.writelines(record + END + b"\n" for record in kept)
    except (OSError, EOFError) as failure:
        parser.error(str(failure))
    print(
        f"wrote {len(kept)} records to {args.output}; left out {tested} of test molecules"
        f" and {unreadable} that RDKit cannot read",
        file=sys.stderr,
    )


if __name__ == "__main__":
    main()

"""Molecules as classes of atoms and of pairs, through RDKit."""

from pathlib import Path

import torch
from graph_batch import ends
from rdkit import Chem, RDLogger
from torch import Tensor

RDLogger.DisableLog("rdApp.*")
SIGNS = {0: "", 1: "+", -1: "-"}


def read_graphs(file: Path, types: list[str], limit: int) -> tuple[Tensor, Tensor, Tensor]:
    """The atom classes [M, L], bond orders [M, P] and sizes [M, 1] of a SMILES file."""
    atoms, bonds, sizes = [], [], []
    for line in file.read_text().splitlines():
        molecule = Chem.MolFromSmiles(line)
        Chem.Kekulize(molecule)
        kinds = [
            types.index(a.GetSymbol() + SIGNS[a.GetFormalCharge()]) for a in molecule.GetAtoms()
        ]
        orders = [0] * (limit * (limit - 1) // 2)
        for bond in molecule.GetBonds():
            first, second = sorted((bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()))
            orders[second * (second - 1) // 2 + first] = int(bond.GetBondType())
        atoms.append(kinds + [0] * (limit - len(kinds)))
        bonds.append(orders)
        sizes.append([len(kinds)])
    return torch.tensor(atoms), torch.tensor(bonds), torch.tensor(sizes)


def to_smiles(types: list[str], atoms: Tensor, bonds: Tensor, sizes: Tensor) -> list[str | None]:
    """The canonical SMILES of each graph, or None for one that is not valid."""
    templates = [Chem.Atom(kind.rstrip("+-")) for kind in types]
    for kind, template in zip(types, templates, strict=True):
        template.SetFormalCharge(kind.count("+") - kind.count("-"))
    pairs = torch.stack(ends(atoms.shape[1]), 1).tolist()
    bond_types = Chem.BondType.values
    results: list[str | None] = []
    for kinds, orders, (size,) in zip(atoms.tolist(), bonds.tolist(), sizes.tolist(), strict=True):
        molecule = Chem.RWMol()
        for kind in kinds[:size]:
            molecule.AddAtom(templates[kind])
        for (first, second), order in zip(pairs, orders, strict=True):
            if order and second < size:
                molecule.AddBond(first, second, bond_types[order])
        fault = Chem.SanitizeMol(molecule, catchErrors=True)
        results.append(None if fault else Chem.MolToSmiles(molecule))
    return results

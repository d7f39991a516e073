#!/usr/bin/env python3
"""Checks exports with the ONNX checker and ONNX Runtime for Python, and molecules with RDKit.

PYTHONPATH=tools python integration-tests/check_export.py DIR...
"""

import json
import sys
from pathlib import Path

import numpy as np
import onnx
from onnx_client import Arrays, Export, molecules, session

TOLERANCE = 1e-4
DRAWN = 200
LEAST_CONNECTED = 0.88
LEAST_UNIQUE = 0.95


def under(prefix: str, arrays: Arrays) -> Arrays:
    return {name[len(prefix) :]: x for name, x in arrays.items() if name.startswith(prefix)}


def check_graph(directory: Path, graph: str, vectors: Arrays) -> None:
    """The file is valid and self-contained, says what it is, and gives Java's outputs."""
    about = json.loads((directory / "export.json").read_text(encoding="utf-8"))
    file = directory / f"{graph}.onnx"
    model = onnx.load(file)
    onnx.checker.check_model(model, full_check=True)
    properties = {entry.key: json.loads(entry.value) for entry in model.metadata_props}
    assert properties == {"efm.model": about["model"], "efm.ports": about["graphs"][graph]}
    assert about["model"]["stages"], "the provenance is missing"

    opened = session(file)
    documented = about["graphs"][graph]["inputs"]
    assert {port.name: port.shape for port in opened.get_inputs()} == {
        name: port["shape"] for name, port in documented.items()
    }
    assert documented["elements/mask"]["shape"] == ["batch", "elements", 1]

    gaps = []
    for step in range(len(about["plans"]["4"])):
        expected = under(f"{step}/{graph}/output/", vectors)
        if expected:
            results = opened.run(list(expected), under(f"{step}/{graph}/input/", vectors))
            for result, java in zip(results, expected.values(), strict=True):
                np.testing.assert_allclose(result, java, rtol=TOLERANCE, atol=TOLERANCE)
                gaps.append(float(np.abs(result - java).max()))
    assert gaps, f"there are no vectors for {file}"
    print(f"{file}: valid; {len(gaps)} outputs are within {max(gaps):.1e} of Java's")


def check_inputs(export: Export, vectors: Arrays) -> None:
    """From the same latents, the client builds the inputs that Java's sampler did."""
    born = np.zeros(0, np.int64)
    for number, step in enumerate(export.about["plans"]["4"]):
        for graph in ("insertion", "transport"):
            java = under(f"{number}/{graph}/input/", vectors)
            if not java:
                continue
            size = int(java["elements/mask"][0].sum())
            newest = len(step[graph]["levels/from"]) - 1
            born = np.append(born, np.full(size - len(born), newest))
            rows = {"elements": size, "pairs": size * (size - 1) // 2}
            latents = {part: java[f"{part}/values"][0, :count] for part, count in rows.items()}
            ours = export.inputs(step[graph], latents, born)
            for name, value in java.items():
                first = value if name.startswith("layout/") else value[:1]
                np.testing.assert_allclose(ours[name], first, atol=1e-6, err_msg=name)


def check_molecules(export: Export) -> None:
    for steps in (1, 10):
        whole = [text for text in molecules(export, DRAWN, steps, 0) if text and "." not in text]
        print(f"{steps} steps: {len(whole)} of {DRAWN} are connected, {len(set(whole))} distinct")
        assert len(whole) >= LEAST_CONNECTED * DRAWN
        assert len(set(whole)) >= LEAST_UNIQUE * len(whole)


def main() -> None:
    for directory in map(Path, sys.argv[1:]):
        about = json.loads((directory / "export.json").read_text(encoding="utf-8"))
        vectors = dict(np.load(directory / "vectors.npz"))
        for graph in about["graphs"]:
            check_graph(directory, graph, vectors)
        if about["model"]["settings"]["modality"] == "molecule":
            export = Export(directory)
            check_inputs(export, vectors)
            check_molecules(export)


if __name__ == "__main__":
    main()

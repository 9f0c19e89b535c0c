"""Our numbers beside closed forms and the papers': python benchmarks/validation.py closed|papers|settlements

The settlements need three records. The variable RECORDS names a file that lists them as a study would.
"""

import os
import sys
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from scipy.special import hankel2, jv
from timing import table

import ssi_models
from ssi_models._study.study import read_study
from ssi_models._study.yaml_reader import read_yaml
from ssi_models._workflow.shipped import examples

NU = 0.3
UNIT_SOIL = {"layers": [{"vs": 1, "poisson": NU, "density": 1, "damping": 0}]}
STATIC = {"hz": [0]}
Row = tuple[str, complex, complex]


def stiffness(footing: dict[str, Any], soil: Any = UNIT_SOIL, frequencies: Any = STATIC, **keys: Any) -> Any:
    return (
        ssi_models.impedance(soil=soil, foundations=[footing], frequencies=frequencies, **keys)["impedance"]
        .to_numpy()[0]
        .diagonal()
    )


def closed_forms() -> Iterator[Row]:
    disc, square = {"shape": "circle", "radius": 1}, {"shape": "rectangle", "length": 2, "width": 2}
    for method in ("wavenumber", "thin_layer"):
        green = ssi_models.green(soil=UNIT_SOIL, frequencies={"hz": [1e-6]}, distances=[1], method=method)["green"]
        yield f"Boussinesq's point force, by `{method}`", green[0, 0, 2, 2].item().real, (1 - NU) / (2 * np.pi)
    smooth = stiffness(disc, contact="relaxed").real
    for name, dof, exact in (
        ("sliding", 0, 8 / (2 - NU)),
        ("vertical", 2, 4 / (1 - NU)),
        ("rocking", 3, 8 / (3 - 3 * NU)),
        ("torsion", 5, 16 / 3),
    ):
        yield f"relaxed disc, {name}", smooth[dof], exact
    bonded = 4 * np.log(3 - 4 * NU) / (1 - 2 * NU)
    yield "bonded disc, vertical", stiffness(disc)[2].real, bonded
    yield "the same, embedded by 0.0001 radii", stiffness(disc | {"embedment": 1e-4})[2].real, bonded
    yield "relaxed square, vertical", stiffness(square, contact="relaxed")[2].real, 4.60919 / (1 - NU)
    outline = {"shape": "polygon", "vertices": [[0, 0], [2, 0], [2, 2], [0, 2]]}
    yield "the same, as a polygon", stiffness(outline, contact="relaxed")[2].real, 4.60919 / (1 - NU)
    yield (
        "disc's sliding dashpot at a0 = 40, against ρ·vs·A",
        stiffness(disc, frequencies={"a0": [40]})[0].imag / 40,
        np.pi,
    )
    site = {
        "layers": [{"thickness": 20, "vs": 200, "density": 1800}, {"vs": 800, "density": 2200}],
        "poisson": NU,
        "damping": 0,
    }
    field = ssi_models.input_motion(
        soil=site, foundations=[disc], frequencies={"hz": [2.5]}, waves=[{"type": "SH", "angle": 90}]
    )
    yield (
        "one layer's resonance, over the outcrop",
        abs(field["free_field"][0, 0, 1].item()) / 2,
        800 * 2200 / (200 * 1800),
    )
    load, keys = (
        {"dof": "uz", "amplitude": 1, "shape": "rectangle"},
        dict[str, Any](soil=UNIT_SOIL, strip={"width": 2}, contact="relaxed"),
    )
    strip = ssi_models.strip(**keys, frequencies={"a0": [1e-3]}, time={"step": 1e-4, "duration": 1e-3}, loads=[load])
    yield "strip, static rocking", 1 / strip["compliance"][0, 2, 2].item().real, np.pi / (2 - 2 * NU)
    yield (
        "strip, first instants, against ρ·vp·A",
        1e-3 / strip["history"][0, -1, 1].item(),
        2 * np.sqrt((2 - 2 * NU) / (1 - 2 * NU)),
    )
    wall = ssi_models.sh_wall(
        wall={"mass_ratio": 2, "epsilon": 2}, foundation={"mass_ratio": 1}, frequencies={"a0": [1]}
    )
    ratio = hankel2(1, 1) / hankel2(0, 1)
    exact = 2 * (jv(1, 1) - jv(0, 1) * ratio) / ((1 + np.tan(2)) / 2 - ratio)
    yield "shear wall without a ring, Trifunac's form", abs(wall["wall"].sel(quantity="foundation").item()), abs(exact)


def papers() -> Iterator[Row]:
    """Each paper's own method, rebuilt, beside our converged answer."""
    soil = {"layers": [{"youngs_modulus": 5e7, "poisson": 0.4, "density": 2000, "damping": 0.02}]}
    square = {"shape": "rectangle", "length": 5, "width": 5}
    ours, theirs = (abs(stiffness(square, soil, {"a0": [1]}, mesh=mesh)) for mesh in (None, {"cells": [20, 20]}))
    for name, dof in (("sliding", 0), ("vertical", 2), ("rocking", 3), ("torsion", 5)):
        yield f"integral transform: 20 × 20 cells at a0 = 1, {name}", ours[dof], theirs[dof]
    stratum = {"layers": [{"thickness": 10, "vs": 1, "poisson": 1 / 3, "density": 1, "damping": 0.05}], "base": "rigid"}
    pair = [{"shape": "rectangle", "length": 2, "width": 2, "centre": [x, 0]} for x in (0, 4)]
    factors = ssi_models.interaction(soil=stratum, foundations=pair, frequencies={"a0": [0, 1]})["factor"].sel(
        source="F1", receiver="F2", dof="uz"
    )
    for a0, (coupled, estimate) in zip((0, 1), abs(factors).to_numpy(), strict=True):
        yield f"two footings, two widths apart: Dobry and Gazetas's vertical factor at a0 = {a0}", coupled, estimate


def settlements() -> Iterator[Row]:
    keys = read_study(examples()["pier"]).inputs
    weight = 9.80665 * (keys["structure"]["mass"] + keys["footing"]["mass"])
    path = Path(os.environ["RECORDS"])
    kobe, mendocino, chi_chi = read_yaml(path.read_text(encoding="utf-8"), path).data
    runs = [
        ("Kobe, 8 m/s²", kobe | {"pga": 8}, 0.0, 50),
        ("safety 1.3", kobe | {"pga": 8}, 1.3, 180),
        ("safety 5.2", kobe | {"pga": 8}, 5.2, 30),
    ]
    runs += [("16 m/s²", kobe | {"pga": 16}, 0, 160), ("4 m/s²", kobe | {"pga": 4}, 0, 15)]
    runs += [
        ("Cape Mendocino (the paper: under 20)", mendocino, 0, 20),
        ("Chi-Chi (the paper: almost 300)", chi_chi, 0, 300),
    ]
    for name, record, safety, theirs in runs:
        footing = keys["footing"] | ({"bearing_capacity": safety * weight} if safety else {})
        result = ssi_models.macro_element(structure=keys["structure"], footing=footing, records=[record])
        yield name, 1e3 * result["settlement_m"].item(), theirs


def main() -> None:
    warnings.simplefilter("ignore", ssi_models.StudyWarning)
    if sys.argv[1] == "settlements" and "RECORDS" not in os.environ:
        print("Set RECORDS to renew the settlements; they stay as they are.", file=sys.stderr)
        return
    rows, other = {
        "closed": (closed_forms, "exact"),
        "papers": (papers, "the paper's method"),
        "settlements": (settlements, "paper"),
    }[sys.argv[1]]
    table("case", "ours", other, "ours is off by" if other == "exact" else "ours differs by")
    for name, ours, theirs in rows():
        print(
            f"| {name} | {ours.real:.5g} | {theirs.real:.5g} | {round(100 * (ours / theirs - 1).real, 4) + 0:+.2g}% |"
        )


if __name__ == "__main__":
    main()

"""The lumped model as an OpenSeesPy script. The script is always the same, and the study's words stay in its data."""

import json
from pathlib import Path
from typing import Any

import numpy as np

from ssi_models._foundation.kinematics import DOFS
from ssi_models._foundation.study.schema import FoundationCase
from ssi_models._structure.building import Building
from ssi_models._structure.lumped import COLUMNS
from ssi_models._study.results import Tables

_MOST_RECORDS = 11
_STEPS_A_PERIOD = 40  # of the highest frequency that the model was fitted to


def script() -> str:
    return Path(__file__).with_name("opensees_script.txt").read_text(encoding="utf-8")


def model_data(case: FoundationCase, label: str, tables: Tables) -> str:
    building = Building(**case.structure.to_data()) if case.structure else Building([], [], [], [], 0, [0, 0, 0], 0, 0)
    sliding, rocking = building.plane
    directions, table = {DOFS[sliding]: 1, "uz": 2, DOFS[rocking]: 3}, tables["lumped"]
    networks = [
        {"direction": directions[dof]} | {name: float(table.variables[name].values[index]) for name in COLUMNS[1:]}
        for index, dof in enumerate(table["acts_on"].to_numpy())
        if dof in directions
    ]
    natural, shapes, damping = building.modes
    moving = shapes * np.array(building.masses)[:, None]
    viscous = moving * (2 * damping * natural) @ moving.T
    storeys = [
        {"mass": mass, "height": height, "stiffness": stiffness, "dashpots": [row.sum(), *-row[:index]]}
        for index, (mass, height, stiffness, row) in enumerate(
            zip(building.masses, building.heights, building.stiffnesses, viscous, strict=True)
        )
    ]
    inertia = building.base_inertia[rocking - 3] - building.base_mass * building.base_height**2
    data = {
        "case": label,
        "step": 1 / (_STEPS_A_PERIOD * float(tables["band"]["fit_hz"])),
        "networks": networks,
        "base": {"mass": float(building.base_mass), "height": float(building.base_height), "inertia": float(inertia)},
        "storeys": storeys,
        "records": [
            _record(case, index, tables)
            for index in range(min(len(case.motions), _MOST_RECORDS) if case.structure else 0)
        ],
    }
    return json.dumps(data)


def _record(case: FoundationCase, index: int, tables: Tables) -> dict[str, Any]:
    assert case.structure
    motion = case.motions[index]
    history = (
        tables["history"]
        .sel(record=motion.name, support="soil")
        .isel(sample=slice(len(motion.horizontal.acceleration)))
    )
    # OpenSees turns anticlockwise with Y up, which is our ry, but the opposite of our rx.
    signs = {"acceleration": 1, "rocking_acceleration": 1 if case.structure.direction == "x" else -1}
    series = {
        name: [float(f"{sign * value:.6g}") for value in history[f"input_{name}"].to_numpy()]
        for name, sign in signs.items()
    }
    peak = float(tables["summary"]["peak_drift_m"].sel(record=motion.name))
    return {"name": motion.name, "step": motion.horizontal.dt, "peak_drift": peak, **series}

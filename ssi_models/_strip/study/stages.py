"""The strip's cached stages, in the solver's units. `twin` runs over a result and its rougher twin."""

from typing import Any

import numpy as np
import xarray as xr

from ssi_models._records.record import Record
from ssi_models._strip import refinement
from ssi_models._strip.boundary import DOFS
from ssi_models._strip.loads import Load, superposed
from ssi_models._strip.mesh import Strip
from ssi_models._strip.shaking import band, shaken
from ssi_models._strip.waves import driving_forces, free_field

_PURE = {"units": "1"}


def impulses(strip: dict[str, Any], mass: list[list[float]], step: float, steps: int, accuracy: float) -> xr.Dataset:
    fine, rough = refinement.impulse_responses(Strip(**strip), np.array(mass, float), step, steps, accuracy)
    return xr.Dataset(
        {"fine": (("step", "dof", "load"), fine, _PURE), "rough": (("rough_step", "dof", "load"), rough, _PURE)},
        attrs={"output_steps": steps, "output_step": step},
    )


def under_load(dof: str, load: Load, step: float, impulses: xr.Dataset) -> xr.Dataset:
    """`step` and the load's times are in seconds."""
    steps, column = int(impulses.attrs["output_steps"]), DOFS.index(dof)
    fine, rough = (
        superposed(each.to_numpy()[..., column], load, step, steps) for each in (impulses.fine, impulses.rough)
    )
    return xr.Dataset(
        {
            "motion": (("time", "dof"), fine * impulses.attrs["output_step"] / step, _PURE),
            "error": (("time", "dof"), refinement.history_error(fine, rough), _PURE),
        },
        attrs={"internal_steps": impulses.sizes["step"]},
    )


def harmonic(strip: dict[str, Any], a0: list[float], accuracy: float) -> xr.Dataset:
    """With the contact forces, so that any wave can use them. Shorter meshes are filled up with zeros."""
    found = [refinement.harmonic_reactions(Strip(**strip), value, accuracy) for value in a0]
    nodes = max(each.points.shape[1] for twins in found for each in twins)
    stiffness = np.empty((2, len(a0), 3, 3), complex)
    points, forces = np.zeros((2, len(a0), 2, nodes)), np.zeros((2, len(a0), 2, nodes, 3), complex)
    for twin, index in np.ndindex(2, len(a0)):
        each = found[index][twin]
        stiffness[twin, index] = (each.stiffness + each.stiffness.T) / 2
        points[twin, index, :, : each.points.shape[1]] = each.points
        forces[twin, index, :, : each.points.shape[1]] = each.forces
    return xr.Dataset(
        {
            "stiffness": (("twin", "a0", "row", "col"), stiffness, _PURE),
            "points": (("twin", "a0", "axis", "node"), points, _PURE),
            "forces": (("twin", "a0", "axis", "node", "col"), forces, _PURE),
        },
        {"a0": ("a0", a0, _PURE)},
    )


def over_band(strip: dict[str, Any], top: float, accuracy: float) -> xr.Dataset:
    return harmonic(strip, band(Strip(**strip), top, accuracy).tolist(), accuracy)


def driven(strip: dict[str, Any], kind: str, angle: float | None, soil: xr.Dataset) -> xr.Dataset:
    body = Strip(**strip)
    field, (a0, points, forces) = (
        free_field(body, kind, angle),
        (soil[name].to_numpy() for name in ("a0", "points", "forces")),
    )
    drive = [
        [driving_forces(body, field, *each) for each in zip(a0, points[twin], forces[twin], strict=True)]
        for twin in (0, 1)
    ]
    return xr.Dataset(
        {
            "drive": (("twin", "a0", "dof"), np.array(drive), _PURE),
            "surface": ("axis", field.amplitudes.sum(axis=1), _PURE),
        }
    )


def under_record(
    mass: list[list[float]], record: Record, crossing: float, soil: xr.Dataset, drive: xr.Dataset
) -> xr.Dataset:
    a0, stiffness, forces, surface = (each.to_numpy() for each in (soil.a0, soil.stiffness, drive.drive, drive.surface))
    values, peaks, error = shaken(
        a0, stiffness, forces, np.array(mass), surface, record.acceleration, record.dt / crossing
    )
    return xr.Dataset(
        {
            "history": (("quantity", "sample"), values, {"units": "m/s2"}),
            "peak": ("quantity", peaks, {"units": "m/s2"}),
            "error": ((), error, _PURE),
        },
        attrs={"output_step_s": record.dt},
    )

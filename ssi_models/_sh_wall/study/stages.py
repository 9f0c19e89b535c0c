"""The `response` stage of the wall: a whole grid of frequencies and ratios, or one record."""

from typing import Any

import numpy as np
import xarray as xr

from ssi_models._records.record import Record
from ssi_models._sh_wall.history import histories
from ssi_models._sh_wall.solution import Wall, backbone, envelope, ground, motion


def harmonic(ratios: dict[str, Any], a0: list[float], surface: list[float]) -> xr.Dataset:
    """Each of `ratios` is nested lists that broadcast over the grid."""
    arrays = {name: np.array(values)[..., None, None] for name, values in ratios.items()}
    angle = arrays.pop("angle")
    wall = Wall(np.array(a0)[:, None], **arrays)
    shape = np.broadcast_shapes(wall.a0.shape, angle.shape, *(array.shape for array in arrays.values()))
    dims = (*(f"grid_{axis}" for axis in range(len(shape) - 2)), "a0")
    moved = motion(wall)
    quantities = {
        "foundation": moved.foundation,
        "base_shear": moved.base_shear,
        "base_shear_force": moved.base_shear * np.pi / 2 * wall.a0**2 * wall.wall_mass,
        "relative": moved.relative,
        "envelope": envelope(wall),
        "backbone": backbone(wall),
    }
    values = np.concatenate([np.broadcast_to(each, shape) for each in quantities.values()], axis=-1)
    result = xr.Dataset(
        {"wall": ((*dims, "quantity"), values, {"units": "1"})},
        {"quantity": ("quantity", list(quantities), {"units": "1"})},
    )
    if surface:
        motions = np.broadcast_to(ground(wall, angle, np.array(surface), np.zeros(1)), (*shape[:-1], len(surface)))
        result["surface"] = ((*dims, "x_over_a"), motions, {"units": "1"})
        result["x_over_a"] = ("x_over_a", surface, {"units": "1"})
    return result


def in_time(
    ratios: dict[str, float], crossing: float, soil_mass: float, record: Record, scale: float, accuracy: float
) -> xr.Dataset:
    wall = Wall(np.zeros(1), **{name: np.array(value) for name, value in ratios.items()})
    mass = ratios["wall_mass"] * soil_mass
    values, error = histories(wall, crossing, mass, scale * record.acceleration, record.dt, accuracy)
    history = (("quantity", "sample"), values, {"units": "SI"})
    return xr.Dataset({"history": history, "error": ((), error, {"units": "1"})}, attrs={"output_step_s": record.dt})

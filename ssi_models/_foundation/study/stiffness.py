"""The `flexibility` and `impedance` stages. Each result starts with zero frequency, which scales the errors."""

from typing import Any

import numpy as np
import xarray as xr

from ssi_models._errors import InputError
from ssi_models._foundation.kinematics import DOFS, rigid_motion
from ssi_models._foundation.shapes import shape_from_data
from ssi_models._green.study.stages import stored_table
from ssi_models._green.table import GreenTable

_MATRIX = ("frequency_hz", "row", "col")
_CELL_MATRIX = ("frequency_hz", "cell_row", "cell_col")
_STIFFNESS = {"units": "N/m, N/rad, N m/m or N m/rad"}
_PLAIN = {"units": "1"}


def rigid_flexibility(green: xr.Dataset, shape: dict[str, Any], contact: str, accuracy: float) -> xr.Dataset:
    """The rigid footing's motion under unit forces, refined until it reaches `accuracy`."""
    from ssi_models._foundation.refinement import converged_impedance

    solution = converged_impedance(shape_from_data(shape), _table(green, contact), accuracy)
    if not np.isfinite(solution.error).all():
        hz = float(green["frequency_hz"][np.isfinite(solution.error).argmin()])
        raise InputError(
            f"foundations: this {shape['shape']} is too intricate to solve at {hz:.4g} Hz. "
            "Simplify its outline, or lower the frequencies."
        )
    return xr.Dataset(
        {
            "flexibility": (
                _MATRIX,
                np.linalg.inv(solution.impedance),
                {"units": "m/N, rad/N, m/(N m) or rad/(N m)"},
            ),
            "error": ("frequency_hz", solution.error, _PLAIN),
        },
        {"frequency_hz": green["frequency_hz"], **{name: (name, list(DOFS), _PLAIN) for name in _MATRIX[1:]}},
    )


def impedance(rigid: xr.Dataset) -> xr.Dataset:
    stiffness = np.linalg.inv(rigid["flexibility"].to_numpy())
    symmetric = (stiffness + stiffness.swapaxes(1, 2)) / 2
    return xr.Dataset({"impedance": (_MATRIX, symmetric, _STIFFNESS), "error": rigid["error"]}, rigid.coords)


def mesh_flexibility(green: xr.Dataset, shape: dict[str, Any], contact: str, counts: list[int]) -> xr.Dataset:
    from ssi_models._foundation.uniform_mesh import cell_flexibility, uniform_cells

    table, cells = _table(green, contact), uniform_cells(shape_from_data(shape), (counts[0], counts[1]))
    flexibility = np.empty((len(table.omega), 3 * cells.count, 3 * cells.count), complex)
    for frequency in range(len(table.omega)):
        flexibility[frequency] = cell_flexibility(cells, table, frequency)
    x, y = np.repeat(cells.centroids, 3, axis=0).T
    return xr.Dataset(
        {
            "flexibility": (_CELL_MATRIX, flexibility, {"units": "m/N"}),
            "cell_x": ("cell_row", x, {"units": "m"}),
            "cell_y": ("cell_row", y, {"units": "m"}),
            "kinematics": (
                ("cell_row", "col"),
                rigid_motion(cells.centroids).reshape(-1, 6),
                {"units": "1 or m"},
            ),
        },
        {
            "frequency_hz": green["frequency_hz"],
            "col": ("col", list(DOFS), _PLAIN),
            **{name: (name, np.arange(len(x)), _PLAIN) for name in _CELL_MATRIX[1:]},
        },
    )


def mesh_impedance(cells: xr.Dataset, rigid: xr.Dataset) -> xr.Dataset:
    """K_f and aᵀ·K_f·a. The error is the distance from the converged impedance, plus that one's own."""
    from ssi_models._foundation.refinement import relative_size
    from ssi_models._foundation.uniform_mesh import rigid_stiffness

    converged = impedance(rigid)
    exact = converged["impedance"].to_numpy()
    flexible = np.linalg.inv(cells["flexibility"].to_numpy())
    stiffness = rigid_stiffness(flexible, cells["kinematics"].to_numpy())
    error = relative_size(stiffness - exact, exact, exact[0]) + converged["error"].to_numpy()
    return converged.assign(
        impedance=(_MATRIX, stiffness, _STIFFNESS),
        error=("frequency_hz", error, _PLAIN | {"fixed_mesh": 1}),
        flexible_stiffness=(_CELL_MATRIX, flexible, {"units": "N/m"}),
    )


def _table(green: xr.Dataset, contact: str) -> GreenTable:
    table = stored_table(green)
    return table.relaxed() if contact == "relaxed" else table

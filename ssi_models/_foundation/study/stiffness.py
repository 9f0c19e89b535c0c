"""The `flexibility` and `impedance` stages."""

import numpy as np
import xarray as xr
from scipy.linalg import block_diag

from ssi_models._foundation.kinematics import relative_size, rigid_motion
from ssi_models._foundation.layout import Layout
from ssi_models._foundation.study.stored import (
    PLAIN,
    STIFFNESS,
    Data,
    flexibility_variables,
    traction_variables,
    within_reach,
)
from ssi_models._green.study.stages import stored_table
from ssi_models._green.table import GreenTable
from ssi_models._numerics.arrays import Complexes

_MATRIX = ("frequency_hz", "row", "col")
_CELL_MATRIX = ("frequency_hz", "cell_row", "cell_col")


def rigid_flexibility(green: xr.Dataset, footings: Data, contact: str, accuracy: float) -> xr.Dataset:
    """The rigid footings' motion under unit forces, and their tractions, refined until they reach `accuracy`."""
    from ssi_models._foundation.refinement import converged

    with within_reach():
        solution = converged(Layout.from_data(footings), _table(green, contact), accuracy)
    return xr.Dataset(
        flexibility_variables(solution.impedance, solution.error, solution.motion_error)
        | traction_variables(solution.tractions),
        {"frequency_hz": green["frequency_hz"]},
    )


def impedance(rigid: xr.Dataset) -> xr.Dataset:
    stiffness = _symmetric(np.linalg.inv(rigid["flexibility"].to_numpy()))
    return xr.Dataset({"impedance": (_MATRIX, stiffness, STIFFNESS), "error": rigid["error"]})


def mesh_flexibility(green: xr.Dataset, footings: Data, contact: str, counts: list[int]) -> xr.Dataset:
    from ssi_models._foundation.uniform_mesh import cell_flexibility, uniform_cells

    table, layout = _table(green, contact), Layout.from_data(footings)
    meshes = [uniform_cells(footing, (counts[0], counts[1])) for footing in layout.footings]
    arms = [mesh.centroids - footing.position for mesh, footing in zip(meshes, layout.footings, strict=True)]
    kinematics = block_diag(*(rigid_motion(arm).reshape(-1, 6) for arm in arms))
    flexibility = np.empty((len(table.omega), len(kinematics), len(kinematics)), complex)
    for frequency in range(len(table.omega)):
        flexibility[frequency] = cell_flexibility(meshes, table, frequency)
    x, y = np.repeat(np.concatenate([mesh.centroids for mesh in meshes]), 3, axis=0).T
    return xr.Dataset(
        {
            "flexibility": (_CELL_MATRIX, flexibility, {"units": "m/N"}),
            "cell_x": ("cell_row", x, {"units": "m"}),
            "cell_y": ("cell_row", y, {"units": "m"}),
            "kinematics": (("cell_row", "col"), kinematics, {"units": "1 or m"}),
        },
        {
            "frequency_hz": green["frequency_hz"],
            **{name: (name, np.arange(len(x)), PLAIN) for name in _CELL_MATRIX[1:]},
        },
    )


def mesh_impedance(cells: xr.Dataset, rigid: xr.Dataset) -> xr.Dataset:
    """K_f and aᵀ·K_f·a. The error is the distance from the converged impedance, plus that one's own."""
    converged = impedance(rigid)
    exact, kinematics = converged["impedance"].to_numpy(), cells["kinematics"].to_numpy()
    flexible = np.linalg.inv(cells["flexibility"].to_numpy())
    stiffness = _symmetric(kinematics.T @ flexible @ kinematics)
    error = relative_size(stiffness - exact, exact, exact[0]) + converged["error"].to_numpy()
    return converged.assign(cells.drop_vars("flexibility").data_vars).assign(
        impedance=(_MATRIX, stiffness, STIFFNESS),
        error=("frequency_hz", error, PLAIN | {"fixed_mesh": 1}),
        flexible_stiffness=(_CELL_MATRIX, flexible, {"units": "N/m"}),
    )


def _symmetric(stiffness: Complexes) -> Complexes:
    """The truth is symmetric. Rounding is not, and neither are unequal cells matched at points."""
    return (stiffness + stiffness.swapaxes(1, 2)) / 2


def _table(green: xr.Dataset, contact: str) -> GreenTable:
    table = stored_table(green)
    return table.relaxed() if contact == "relaxed" else table

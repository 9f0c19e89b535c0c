"""The `motion` stage: what one wave does to the massless footings."""

from typing import Any

import numpy as np
import xarray as xr

from ssi_models._foundation.dobry_gazetas import translation_factors
from ssi_models._foundation.layout import Layout
from ssi_models._foundation.study.stored import PLAIN, Data, stored_tractions
from ssi_models._foundation.tractions import motion_size
from ssi_models._numerics.arrays import Complexes, Reals
from ssi_models._soil.free_field import Wave, free_field
from ssi_models._soil.profile import Profile

_MATRIX = ("frequency_hz", "dof", "component")


def input_motion(
    rigid: xr.Dataset,
    soil: Data,
    footings: Data,
    wave: dict[str, Any],
    estimate_from: Data | None,
    mesh: xr.Dataset | None = None,
) -> xr.Dataset:
    """With `estimate_from`, the top soil, `rigid` is the first footing alone and the others follow from it."""
    layout, omega = Layout.from_data(footings), 2 * np.pi * rigid["frequency_hz"].to_numpy()
    field = free_field(Profile.from_data(soil), Wave(**wave), omega)
    exists = np.isfinite(field.slowness)
    shaken = Layout(layout.footings[:1]) if estimate_from else layout
    wavenumber = np.nan_to_num(field.wavenumber)
    forces = stored_tractions(rigid, shaken).driving_forces(shaken, wavenumber)
    transfer, error = rigid["flexibility"].to_numpy() @ forces, rigid["motion_error"].to_numpy()
    if mesh is not None:
        converged = transfer
        forces, transfer = _by_cells(mesh, shaken, wavenumber)
        error = error + motion_size(shaken, transfer - converged)
    if estimate_from:
        transfer = _estimated(transfer, layout, Profile.from_data(estimate_from), omega)
        forces = np.pad(forces, ((0, 0), (0, transfer.shape[1] - 6), (0, 0)), constant_values=np.nan)
    result = xr.Dataset(
        {
            "free_field": (("frequency_hz", "component"), field.motion, PLAIN),
            "driving_force": (_MATRIX, forces, {"units": "N/m or N m/m"}),
            "transfer": (_MATRIX, transfer, {"units": "m/m or rad/m"}),
            "slowness": ("frequency_hz", field.slowness, {"units": "s/m"}),
            "error": ("frequency_hz", error, PLAIN | ({"fixed_mesh": 1} if mesh is not None else {})),
        },
        {"frequency_hz": rigid["frequency_hz"]},
    )
    for variable in result.data_vars.values():
        variable[~exists] *= np.nan
    return result


def _by_cells(mesh: xr.Dataset, layout: Layout, wavenumber: Reals) -> tuple[Complexes, Complexes]:
    """K* = aᵀ·K_f times the free field at the cells' centres, and S*."""
    points = np.column_stack([mesh["cell_x"], mesh["cell_y"]]) + layout.footings[0].position
    reactions = mesh["kinematics"].to_numpy().T @ mesh["flexible_stiffness"].to_numpy()
    phased = reactions * np.exp(-1j * wavenumber @ points.T)[:, None]
    forces = phased.reshape(*reactions.shape[:2], -1, 3).sum(axis=2)
    return forces, np.linalg.solve(reactions @ mesh["kinematics"].to_numpy(), forces)


def _estimated(first: Complexes, layout: Layout, top: Profile, omega: Reals) -> Complexes:
    """The paper shows the second footing's rotations but gives no factor for them: we use the shear wave's."""
    source, *others = layout.footings
    factors = [translation_factors(top.top, source, other, omega)[:, [0, 1, 2, 2, 2, 2]] for other in others]
    return np.concatenate([first, *(first * factor[..., None] for factor in factors)], axis=1)

"""The `motion` stage: what one wave does to the massless footings."""

from typing import Any

import numpy as np
import xarray as xr

from ssi_models._foundation.dobry_gazetas import translation_factors
from ssi_models._foundation.estimates import motion_size
from ssi_models._foundation.layout import Layout
from ssi_models._foundation.study.stored import Data, motion_dataset, stored_tractions
from ssi_models._green.study.stages import Soil, stored_profile
from ssi_models._numerics.arrays import Complexes, Reals
from ssi_models._soil.free_field import Wave, free_field
from ssi_models._soil.profile import Profile


def input_motion(
    rigid: xr.Dataset,
    soil: Soil,
    footings: Data,
    wave: dict[str, Any],
    in_top_soil: bool,
    is_estimate: bool,
    mesh: xr.Dataset | None = None,
) -> xr.Dataset:
    """For an estimate, `rigid` is the first footing alone and the others follow from it."""
    layout, omega, profile = (
        Layout.from_data(footings),
        2 * np.pi * rigid["frequency_hz"].to_numpy(),
        stored_profile(soil),
    )
    field = free_field(profile.top_soil_alone if in_top_soil else profile, Wave(**wave), omega)
    shaken = Layout(layout.footings[:1]) if is_estimate else layout
    wavenumber = np.nan_to_num(field.wavenumber)
    forces = stored_tractions(rigid, shaken).driving_forces(shaken, wavenumber)
    transfer, error = rigid["flexibility"].to_numpy() @ forces, rigid["motion_error"].to_numpy()
    if mesh is not None:
        converged = transfer
        forces, transfer = _by_cells(mesh, shaken, wavenumber)
        error = error + motion_size(shaken, transfer - converged)
    if is_estimate:
        transfer = _estimated(transfer, layout, profile, omega)
        forces = np.pad(forces, ((0, 0), (0, transfer.shape[1] - 6), (0, 0)), constant_values=np.nan)
    result = motion_dataset(
        rigid["frequency_hz"], field, forces, transfer, (transfer @ field.motion[..., None])[..., 0], error
    )
    if mesh is not None:
        result["error"].attrs["fixed_mesh"] = 1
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

"""The `flexibility` and `motion` stages where a footing is embedded."""

from dataclasses import replace
from typing import Any

import numpy as np
import xarray as xr

from ssi_models._foundation.embedded.refinement import converged
from ssi_models._foundation.embedded.wave_loads import WaveLoads, wave_patterns
from ssi_models._foundation.layout import Layout
from ssi_models._foundation.study.stored import PLAIN, Data, flexibility_variables, motion_dataset, within_reach
from ssi_models._green.study.stages import Soil, stored_profile
from ssi_models._numerics.arrays import Complexes, Reals
from ssi_models._soil.depth_field import descent
from ssi_models._soil.free_field import Wave, free_field
from ssi_models._soil.profile import Profile


def rigid_flexibility(soil: Soil, footings: Data, hz: list[float], accuracy: float) -> xr.Dataset:
    """Each frequency has depths of its own; the shorter lists are filled up with zeros."""
    profile, scale = stored_profile(soil), np.union1d([0.0], hz)
    with within_reach():
        solution = converged(profile, Layout.from_data(footings), 2 * np.pi * scale, np.empty((0, 2)), accuracy)
    most = max(len(each.depths) for each in solution.loads)
    depths = np.zeros((len(scale), most))
    loads = np.zeros((len(scale), most, *solution.loads[0].coefficients.shape[1:]), np.complex64)
    for index, each in enumerate(solution.loads):
        depths[index, : len(each.depths)], loads[index, : len(each.depths)] = each
    return xr.Dataset(
        {
            **flexibility_variables(solution.impedance, *solution.errors[:2]),
            "depth": (("frequency_hz", "node"), depths, {"units": "m"}),
            "load": (("frequency_hz", "node", "direction", "term", "col"), loads, {"units": "N/m or N/rad"}),
        },
        {"frequency_hz": ("frequency_hz", scale, {"units": "Hz"})},
        {"wavenumber": 2 * np.pi * scale[-1] / profile.slowest_speed},
    )


def input_motion(rigid: xr.Dataset, soil: Soil, footings: Data, wave: dict[str, Any]) -> xr.Dataset:
    """The free field changes with depth, so no matrix S* leads from its surface motion to the footing's."""
    profile, omega = stored_profile(soil), 2 * np.pi * rigid["frequency_hz"].to_numpy()
    field = free_field(profile, Wave(**wave), omega)
    if wave["angle"] is None:
        profile = Profile(tuple(replace(layer, damping=0.0) for layer in profile.layers))
    motion = _moved(rigid, profile, footings, np.nan_to_num(field.wavenumber), np.nan_to_num(field.motion)[..., None])
    absent = np.full((*motion.shape[:2], 3), complex(np.nan, np.nan))
    return motion_dataset(
        rigid["frequency_hz"], field, absent, absent, motion[..., 0], rigid["motion_error"].to_numpy()
    )


def vertical_input(rigid: xr.Dataset, soil: Soil, footings: Data) -> xr.Dataset:
    """The first footing's motion under vertical shear waves that move the surface by one along x or y."""
    count = rigid.sizes["frequency_hz"]
    motion = _moved(
        rigid, stored_profile(soil), footings, np.zeros((count, 2)), np.tile(np.eye(3, 2) + 0j, (count, 1, 1))
    )
    return xr.Dataset({"motion": (("frequency_hz", "dof", "axis"), motion[:, :6], PLAIN)})


def _moved(rigid: xr.Dataset, profile: Profile, footings: Data, wavenumber: Reals, surface: Complexes) -> Complexes:
    layout = Layout.from_data(footings)
    patterns, forces = wave_patterns(layout, rigid.attrs["wavenumber"]), []
    for index, hz in enumerate(rigid["frequency_hz"].to_numpy()):
        loads = WaveLoads(rigid.variables["depth"].values[index], rigid.variables["load"].values[index])
        field = descent(profile, 2 * np.pi * hz, wavenumber[index], loads.depths) @ surface[index]
        forces.append(loads.driving_forces(layout, patterns, wavenumber[index], field))
    return rigid["flexibility"].to_numpy() @ forces

"""The `site` stage: the strain-compatible profile."""

import json
from typing import Any

import numpy as np
import xarray as xr

from ssi_models._foundation.study.stored import PLAIN, Data
from ssi_models._records.record import Record
from ssi_models._soil.equivalent_linear import Shaking, strain_compatible
from ssi_models._soil.profile import Profile


def softened(soil: Data, records: list[tuple[Record, float, bool]], **options: Any) -> xr.Dataset:
    """Each record comes with its scale, and whether it is an outcrop's."""
    shaking = [Shaking(scale * record.acceleration, record.dt, is_outcrop) for record, scale, is_outcrop in records]
    before, after, strain, changes = strain_compatible(Profile.from_data(soil), records=shaking, **options)
    thickness = np.array([layer.thickness for layer in after.layers], float)
    columns = {
        "top_m": (np.append(0, np.cumsum(thickness[:-1])), "m"),
        "thickness_m": (thickness, "m"),
        "small_strain_vs_m_s": ([layer.vs for layer in before.layers], "m/s"),
        "vs_m_s": ([layer.vs for layer in after.layers], "m/s"),
        "small_strain_damping": ([layer.damping for layer in before.layers], "1"),
        "damping": ([layer.damping for layer in after.layers], "1"),
        "poisson": ([layer.poisson for layer in after.layers], "1"),
        "density_kg_m3": ([layer.density for layer in after.layers], "kg/m3"),
        "effective_strain": (strain * np.isfinite(thickness), "1"),
        "last_change": (np.full(len(strain), changes.max()), "1"),
    }
    return xr.Dataset(
        {name: ("layer", np.array(values, float), {"units": unit}) for name, (values, unit) in columns.items()},
        {"layer": ("layer", np.arange(len(strain)), PLAIN)},
        {"layers": json.dumps(after.to_data())},
    )

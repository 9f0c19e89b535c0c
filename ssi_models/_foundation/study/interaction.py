"""The `interaction` stage: how far a force on one footing moves another."""

from itertools import permutations

import numpy as np
import xarray as xr

from ssi_models._foundation.dobry_gazetas import translation_factors
from ssi_models._foundation.kinematics import DOFS
from ssi_models._foundation.layout import Layout
from ssi_models._foundation.study.stored import PLAIN, Data
from ssi_models._green.study.stages import Soil, stored_profile


def factors(group: xr.Dataset, soil: Soil, footings: Data, kinds: list[int], **alone: xr.Dataset) -> xr.Dataset:
    """`alone_N` is the impedance of the Nth kind of footing standing alone."""
    layout, top = Layout.from_data(footings), stored_profile(soil).top
    omega, count = 2 * np.pi * group["frequency_hz"].to_numpy(), len(footings)
    compliance = np.linalg.inv(group["impedance"].to_numpy()).reshape(-1, count, 6, count, 6)
    single = {name: np.einsum("fii->fi", np.linalg.inv(each["impedance"].to_numpy())) for name, each in alone.items()}
    values = np.full((len(omega), count, count, 6, 2), complex(np.nan, np.nan))
    for source, receiver in permutations(range(count), 2):
        moved = np.einsum("fii->fi", compliance[:, receiver, :, source])
        values[:, source, receiver, :, 0] = moved / single[f"alone_{kinds[source]}"]
        pair = layout.footings[source], layout.footings[receiver]
        values[:, source, receiver, :3, 1] = translation_factors(top, *pair, omega)
        values[:, source, receiver, 3:, 1] = 0  # Dobry and Gazetas let no rotation reach a neighbour
    return xr.Dataset(
        {"factor": (("frequency_hz", "source", "receiver", "dof", "method"), values, PLAIN)},
        {
            "frequency_hz": group["frequency_hz"],
            "dof": ("dof", list(DOFS), PLAIN),
            "method": ("method", ["coupled", "dobry_gazetas"], PLAIN),
        },
    )

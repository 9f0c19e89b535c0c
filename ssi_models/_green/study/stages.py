"""The `green` stage."""

import json
from typing import Any

import numpy as np
import xarray as xr

from ssi_models._green.components import COMPONENTS, Radial
from ssi_models._green.methods import Method, radial_functions
from ssi_models._green.table import ORDER, GreenTable, Spans, green_table
from ssi_models._numerics.arrays import Reals
from ssi_models._numerics.panels import Panels
from ssi_models._soil.profile import Profile

Soil = list[dict[str, Any]] | xr.Dataset  # the study's layers, or the result of the `site` stage


def stored_profile(soil: Soil) -> Profile:
    return Profile.from_data(json.loads(soil.attrs["layers"]) if isinstance(soil, xr.Dataset) else soil)


def at_distances(soil: Soil, hz: list[float], distances: list[float], method: Method, accuracy: float) -> xr.Dataset:
    radial = radial_functions(method, stored_profile(soil), 2 * np.pi * np.array(hz), np.array(distances), accuracy)
    return _dataset(radial, np.array(hz), np.array(distances))


def tabulated(soil: Soil, hz: list[float], spans: Spans, method: Method, accuracy: float) -> xr.Dataset:
    table = green_table(stored_profile(soil), 2 * np.pi * np.array(hz), spans, method, accuracy)
    return _dataset(Radial(table.values, table.deviation), np.union1d([0.0], hz), table.panels.nodes).assign(
        panel_edge=("edge", table.panels.edges, {"units": "m"}),
        slowest_speed=((), table.slowest_speed, {"units": "m/s"}),
    )


def stored_table(green: xr.Dataset) -> GreenTable:
    return GreenTable(
        Panels(green["panel_edge"].to_numpy(), ORDER),
        2 * np.pi * green["frequency_hz"].to_numpy(),
        green["green_times_distance"].to_numpy(),
        green["deviation"].to_numpy().astype(complex),
        float(green["slowest_speed"]),
    )


def _dataset(radial: Radial, hz: Reals, distances: Reals) -> xr.Dataset:
    dims = ("frequency_hz", "component", "distance_m")
    return xr.Dataset(
        {
            "green_times_distance": (dims, radial.values, {"units": "m2/N"}),
            "deviation": (dims, radial.deviation.astype(np.complex64), {"units": "m2/N"}),
        },
        {
            "frequency_hz": ("frequency_hz", hz, {"units": "Hz"}),
            "component": ("component", list(COMPONENTS), {"units": "1"}),
            "distance_m": ("distance_m", distances, {"units": "m"}),
        },
    )

"""The table of `model: green`."""

import numpy as np
import xarray as xr

from ssi_models._green.components import half_space_static, tensor
from ssi_models._green.study.schema import GreenCase
from ssi_models._study.results import Tables
from ssi_models._study.spread import Measure

WITHOUT_CSV = ()

# No deviation shows what the sum loses where the singular part and the rest cancel.
_CANCELLATION = 1e-8


def tables(case: GreenCase, results: Tables) -> Tables:
    stored = results["green"]
    r = stored["distance_m"].to_numpy()
    values, deviation = (
        tensor(stored[name].to_numpy().swapaxes(0, 1) / r, r, 0 * r).transpose(2, 3, 0, 1)
        for name in ("green_times_distance", "deviation")
    )
    floor = _CANCELLATION * abs(half_space_static(case.soil.profile.top)[1]) / r
    error = (np.abs(deviation).max(axis=(2, 3)) + floor) / np.abs(values).max(axis=(2, 3))
    dims = ("frequency_hz", "distance_m", "response", "load")
    directions = {name: (name, ["x", "y", "z"], {"units": "1"}) for name in dims[2:]}
    green = xr.Dataset(
        {"green": (dims, values, {"units": "m/N"}), "error": (dims[:2], error, {"units": "1"})},
        {**case.scale.coordinates, "distance_m": stored["distance_m"].variable, **directions},
    )
    return {"green": green}


def measures(case: GreenCase, tables: Tables) -> list[Measure]:
    """At the last distance."""
    sizes, hz = np.abs(tables["green"]["green"].to_numpy()[:, -1]), np.array(case.scale.hz)
    return [
        Measure(f"|G{axis}{axis}|, farthest", "m/N", sizes[:, i, i], hz, "Frequency (Hz)")
        for i, axis in enumerate("xyz")
    ]


def doubts(case: GreenCase, tables: Tables) -> list[str]:
    return []

"""The time histories of several records in one table."""

import numpy as np
import xarray as xr

from ssi_models._study.results import Tables


def history_table(runs: Tables, units: dict[str, str]) -> xr.Dataset:
    """From each record's `history` [quantity, sample] and its attribute `output_step_s`.

    Records differ in step and length, so time is a variable, and the shorter ones end in NaN.
    """
    longest = max(run.sizes["sample"] for run in runs.values())
    values = np.full((len(units) + 1, len(runs), longest), np.nan, np.float32)
    for index, run in enumerate(runs.values()):
        length = run.sizes["sample"]
        values[:-1, index, :length] = run.variables["history"].values
        values[-1, index, :length] = run.attrs["output_step_s"] * np.arange(length)
    dims = ("record", "sample")
    return xr.Dataset(
        {name: (dims, row, {"units": unit}) for (name, unit), row in zip(units.items(), values, strict=False)},
        {
            "time_s": (dims, values[-1], {"units": "s"}),
            "record": ("record", list(runs), {"units": "1"}),
            "sample": ("sample", range(longest), {"units": "1"}),
        },
    )

"""Records and their spectra as plain functions."""

import os
from pathlib import Path

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from ssi_models._errors import InputError
from ssi_models._study.record_files import read_records


def read_record(
    path: str | os.PathLike[str], *, dt: float | None = None, units: str | None = None, channel: str | None = None
) -> xr.Dataset:
    """One channel of an accelerogram: `acceleration` in m/s² over `time_s`. The options fill what the file lacks."""
    record, *others = read_records(Path(path), dt, units, None if channel is None else str(channel), "{}=")
    if others:
        names = ", ".join(each.channel for each in (record, *others))
        raise InputError(f"{path}: it has the channels {names}. Choose with channel=.")
    return xr.Dataset(
        {"acceleration": ("time_s", record.acceleration, {"units": "m/s2"})},
        {"time_s": ("time_s", record.dt * np.arange(len(record.acceleration)), {"units": "s"})},
        {"format": record.format, "channel": record.channel, "dt_s": record.dt},
    )


def response_spectrum(acceleration: ArrayLike, *, dt: float, periods: ArrayLike, damping: float = 0.05) -> xr.Dataset:
    """The peak `displacement`, `pseudo_acceleration` (ω² times that) and `true_acceleration`, over `period_s`."""
    from ssi_models._records.spectra import MEASURES, response_spectra

    samples, period = np.asarray(acceleration, float), np.atleast_1d(np.asarray(periods, float))
    if samples.ndim != 1 or len(samples) < 2 or not np.isfinite(samples).all():
        raise InputError("acceleration: give one row of at least two finite numbers.")
    if not (0 < dt < np.inf and 0 <= damping < 1 and period.size and ((period > 0) & (period <= 1000)).all()):
        raise InputError("give dt above 0, periods above 0 and up to 1000 s, and damping as a fraction below 1.")
    rows = zip(MEASURES.items(), response_spectra(samples, dt, period, damping), strict=True)
    return xr.Dataset(
        {name: ("period_s", row, {"units": unit}) for (name, unit), row in rows},
        {"period_s": ("period_s", period, {"units": "s"})},
    )

"""The models as plain functions. Their arguments are the keys of a study file, and they write nothing."""

import os
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from ssi_models._errors import InputError
from ssi_models._study.in_memory import compute
from ssi_models._study.record_files import read_records

Keys = Mapping[str, Any]


def green(
    *,
    soil: Keys,
    frequencies: Keys,
    distances: ArrayLike | Keys,
    method: str = "wavenumber",
    accuracy: float = 0.005,
    sweep: Keys | None = None,
) -> xr.Dataset:
    """The ground's displacement at (distance, 0) from a unit harmonic force at the origin.

    Returns `green` (complex, m/N) over `frequency_hz`, `distance_m`, `response` and `load`, with its
    relative `error`. The time factor is exp(+iωt) and z points down.
    Raises InputError for bad values, and warns with StudyWarning of doubtful ones and of missed accuracy.
    """
    return compute("green", locals(), ["green"])


def impedance(
    *,
    soil: Keys,
    foundations: Sequence[Keys],
    frequencies: Keys,
    contact: str = "bonded",
    method: str = "wavenumber",
    accuracy: float = 0.005,
    mesh: Keys | None = None,
    sweep: Keys | None = None,
) -> xr.Dataset:
    """The dynamic stiffness of rigid, massless footings: the force `row` for a unit motion `col`.

    Returns `impedance` (complex, SI) over `frequency_hz` or `a0`, `row` and `col`, with its relative
    `error`. With `mesh` it also holds the cells' `flexibility` and `flexible_stiffness`.
    The time factor is exp(+iωt), so the imaginary part is ω times the dashpot; z points down.
    Raises InputError for bad values, and warns with StudyWarning of doubtful ones and of missed accuracy.
    """
    return compute("foundation", locals(), ["impedance", "flexibility"])


def input_motion(
    *,
    soil: Keys,
    foundations: Sequence[Keys],
    frequencies: Keys,
    waves: Sequence[Keys],
    free_field: str = "profile",
    interaction: str = "coupled",
    contact: str = "bonded",
    method: str = "wavenumber",
    accuracy: float = 0.005,
    mesh: Keys | None = None,
    sweep: Keys | None = None,
) -> xr.Dataset:
    """How plane waves of unit amplitude move rigid, massless footings.

    Returns, over the frequencies and `incidence` (one for each wave): the surface's `free_field` U at the
    origin, the `driving_force` K*, the `transfer` matrix S* = K⁻¹K* with its `error`, the `motion` S*·U, and
    the wave's speed along the surface, `speed_m_s`. They are NaN where a surface wave does not exist.
    """
    return compute(
        "foundation", locals(), ["free_field", "driving_force", "transfer", "motion", "wave_speed"], "a wave"
    )


def interaction(
    *,
    soil: Keys,
    foundations: Sequence[Keys],
    frequencies: Keys,
    contact: str = "bonded",
    method: str = "wavenumber",
    accuracy: float = 0.005,
    mesh: Keys | None = None,
    sweep: Keys | None = None,
) -> xr.Dataset:
    """An unloaded footing's motion under a force on another, over that other's motion when it stands alone.

    Returns `factor` (complex) over the frequencies, `source`, `receiver`, `dof` and `method`, which sets the
    `coupled` solution beside the `dobry_gazetas` estimate. Choose one with `.sel({"method": "coupled"})`.
    """
    return compute("foundation", locals(), ["interaction"], "two footings or more")


def macro_element(
    *,
    structure: Keys,
    footing: Keys,
    records: Sequence[Keys],
    pga: float | None = None,
    flow_rule: str | Keys = "centred",
    uplift: bool = False,
    degradation: bool = False,
    integrator: str = "average",
    histories: Sequence[str] | None = None,
    spectra: Keys | None = None,
    accuracy: float = 0.005,
    sweep: Keys | None = None,
    yield_surface: Callable[[float, float, float], float] | None = None,
    potential: Callable[[float, float, float], float] | None = None,
) -> xr.Dataset:
    """Settlement and tilt of a structure on a yielding footing, for each record.

    Returns the summary's columns over `record`, the histories over `sample` with `time_s`, and the spectra over
    `signal` and `period_s`. Look at `status`: a run that failed has NaN for its results.
    `yield_surface` and `potential` replace the built-in ones. Each is a function of (H, M, V) in SI; the
    surface is convex, negative inside and positive outside, and plastic flow follows the potential's gradient.
    """
    return compute(
        "macro_element", locals(), ["summary", "history", "spectra"], yield_surface=yield_surface, potential=potential
    )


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

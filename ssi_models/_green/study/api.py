"""`model: green` as a plain function."""

import xarray as xr
from numpy.typing import ArrayLike

from ssi_models._study.in_memory import Keys, compute


def green(
    *,
    soil: Keys,
    frequencies: Keys,
    distances: ArrayLike | Keys,
    method: str = "wavenumber",
    accuracy: float = 0.005,
    sweep: Keys | None = None,
    limits: Keys | None = None,
) -> xr.Dataset:
    """The ground's displacement at (distance, 0) from a unit harmonic force at the origin.

    Returns `green` (complex, m/N) over `frequency_hz`, `distance_m`, `response` and `load`, with its
    relative `error`. The time factor is exp(+iωt) and z points down.
    Raises InputError for bad values, and warns with StudyWarning of doubtful ones and of missed accuracy.
    """
    return compute("green", locals(), ["green"])

"""`model: macro_element` as a plain function."""

from collections.abc import Callable, Sequence

import xarray as xr

from ssi_models._study.in_memory import Keys, compute

_TABLES = {"summary": {}, "history": {}, "spectra": {}, "springs": {"error": "springs_error"}}


def macro_element(
    *,
    structure: Keys,
    footing: Keys,
    records: Sequence[Keys],
    soil: Keys | None = None,
    pga: float | None = None,
    flow_rule: str | Keys = "centred",
    uplift: bool = False,
    degradation: bool = False,
    integrator: str = "average",
    histories: Sequence[str] | None = None,
    spectra: Keys | None = None,
    accuracy: float = 0.005,
    sweep: Keys | None = None,
    limits: Keys | None = None,
    yield_surface: Callable[[float, float, float], float] | None = None,
    potential: Callable[[float, float, float], float] | None = None,
) -> xr.Dataset:
    """Settlement and tilt of a structure on a yielding footing, for each record.

    Returns the summary's columns over `record`, the histories over `sample` with `time_s`, and the spectra over
    `signal` and `period_s`. Look at `status`: a run that failed has NaN for its results.
    `yield_surface` and `potential` replace the built-in ones. Each is a function of (H, M, V) in SI; the
    surface is convex, negative inside and positive outside, and plastic flow follows the potential's gradient.
    """
    return compute("macro_element", locals(), _TABLES, yield_surface=yield_surface, potential=potential)

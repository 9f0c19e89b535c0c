"""`model: strip` as a plain function."""

from collections.abc import Sequence

import xarray as xr

from ssi_models._study.in_memory import Keys, compute

_TABLES = {
    "history": {"value": "history", "error": "history_error"},
    "compliance": {"error": "compliance_error"},
    "motion": {"error": "motion_error"},
    "shaking": {"time_s": "record_time_s"},
    "summary": {"error": "summary_error"},
}


def strip(
    *,
    soil: Keys,
    strip: Keys,
    contact: str = "bonded",
    time: Keys | None = None,
    loads: Sequence[Keys] | None = None,
    frequencies: Keys | None = None,
    waves: Sequence[Keys] | None = None,
    records: Sequence[Keys] | None = None,
    accuracy: float = 0.005,
    sweep: Keys | None = None,
    limits: Keys | None = None,
) -> xr.Dataset:
    """A rigid strip on or in an undamped half-space, in plane strain. Forces are for each metre, and z is down.

    Returns `history` with `loads`; `compliance` with `frequencies`, and `motion` if there are `waves` too, both for
    exp(+iωt); and with `records` the accelerations `ux`, `uz` and `ry` over `record_time_s`, and their peaks.
    The estimated errors are `history_error`, `compliance_error`, `motion_error` and `summary_error`.
    """
    return compute("strip", locals(), _TABLES)

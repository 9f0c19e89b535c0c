"""`model: sh_wall` as a plain function."""

from collections.abc import Sequence

import xarray as xr
from numpy.typing import ArrayLike

from ssi_models._study.in_memory import Keys, compute


def sh_wall(
    *,
    wall: Keys,
    foundation: Keys,
    frequencies: Keys,
    ring: Keys | None = None,
    soil: Keys | None = None,
    angle: float = 90,
    surface: ArrayLike | Keys | None = None,
    records: Sequence[Keys] | None = None,
    accuracy: float = 0.005,
    sweep: Keys | None = None,
    limits: Keys | None = None,
) -> xr.Dataset:
    """A shear wall on a rigid half-cylinder in a flexible ring, under a plane SH wave of unit amplitude.

    Returns `wall` (complex) over the frequencies and `quantity`; with `surface`, the ground's motion over
    `x_over_a`; with `records`, their histories and peaks. The time factor is exp(+iωt).
    """
    return compute("sh_wall", locals(), ["wall", "surface", "history", "summary"])

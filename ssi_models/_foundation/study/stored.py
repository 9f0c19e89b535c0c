"""What the stages' datasets share. Each starts with zero frequency, and names footings only by their order."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import numpy as np
import xarray as xr

from ssi_models._errors import InputError
from ssi_models._foundation.estimates import OutOfReach
from ssi_models._foundation.layout import Layout
from ssi_models._foundation.patterns import patterns_with
from ssi_models._foundation.tractions import Tractions
from ssi_models._numerics.arrays import Complexes, Reals

if TYPE_CHECKING:
    from ssi_models._soil.free_field import FreeField

Data = list[dict[str, Any]]

PLAIN = {"units": "1"}
STIFFNESS = {"units": "N/m, N/rad, N m/m or N m/rad"}


@contextmanager
def within_reach() -> Iterator[None]:
    try:
        yield
    except OutOfReach as error:
        raise InputError(
            f"foundations: the footings are too intricate to solve at {error.args[0] / (2 * np.pi):.4g} Hz. "
            "Simplify their outlines, widen the narrowest gaps, merge thin layers beside a basement, or lower "
            "the frequencies."
        ) from None


def flexibility_variables(impedance: Complexes, error: Reals, motion_error: Reals) -> dict[str, Any]:
    units = {"units": "m/N, rad/N, m/(N m) or rad/(N m)"}
    return {
        "flexibility": (("frequency_hz", "row", "col"), np.linalg.inv(impedance), units),
        "error": ("frequency_hz", error, PLAIN),
        "motion_error": ("frequency_hz", motion_error, PLAIN),
    }


def motion_dataset(
    hz: xr.DataArray, field: "FreeField", forces: Complexes, transfer: Complexes, motion: Complexes, error: Reals
) -> xr.Dataset:
    """NaN where the wave does not exist."""
    matrix = ("frequency_hz", "dof", "component")
    result = xr.Dataset(
        {
            "free_field": (("frequency_hz", "component"), field.motion, PLAIN),
            "driving_force": (matrix, forces, {"units": "N/m or N m/m"}),
            "transfer": (matrix, transfer, {"units": "m/m or rad/m"}),
            "motion": (matrix[:2], motion, {"units": "m/m or rad/m"}),
            "slowness": ("frequency_hz", field.slowness, {"units": "s/m"}),
            "error": ("frequency_hz", error.copy(), PLAIN),
        },
        {"frequency_hz": hz},
    )
    absent = ~np.isfinite(field.slowness)
    for variable in result.data_vars.values():
        variable[absent] *= np.nan
    return result


def traction_variables(tractions: Tractions) -> dict[str, Any]:
    terms = np.array([(index, *term) for index, each in enumerate(tractions.patterns) for term in each.terms])
    coefficients = np.concatenate(tractions.coefficients, axis=2).astype(np.complex64)
    is_used = coefficients.any(axis=0)  # symmetry leaves most of them zero
    return {
        "traction": (("frequency_hz", "entry"), coefficients[:, is_used], {"units": "N/m or N/rad"}),
        "is_entry": (("direction", "term", "col"), is_used.astype(np.int8), PLAIN),
        "pattern": (("term", "footing_and_degrees"), terms, PLAIN),
    }


def stored_tractions(rigid: xr.Dataset, layout: Layout) -> Tractions:
    terms, is_used = rigid["pattern"].to_numpy(), rigid["is_entry"].to_numpy() > 0
    coefficients = np.zeros((rigid.sizes["frequency_hz"], *is_used.shape), np.complex64)
    coefficients[:, is_used] = rigid["traction"].to_numpy()
    owned = [terms[:, 0] == index for index in range(len(layout.footings))]
    patterns = [
        patterns_with(footing.shape, tuple(map(tuple, terms[own, 1:].tolist())))
        for footing, own in zip(layout.footings, owned, strict=True)
    ]
    return Tractions(patterns, [coefficients[:, :, own] for own in owned])

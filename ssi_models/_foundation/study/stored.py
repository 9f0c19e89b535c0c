"""What the stages' datasets share. Each starts with zero frequency, and names footings only by their order."""

from typing import Any

import numpy as np
import xarray as xr

from ssi_models._foundation.layout import Layout
from ssi_models._foundation.patterns import patterns_with
from ssi_models._foundation.tractions import Tractions

Data = list[dict[str, Any]]

PLAIN = {"units": "1"}
STIFFNESS = {"units": "N/m, N/rad, N m/m or N m/rad"}


def traction_variables(tractions: Tractions) -> dict[str, Any]:
    terms = np.array([(index, *term) for index, each in enumerate(tractions.patterns) for term in each.terms])
    coefficients = np.concatenate(tractions.coefficients, axis=2).astype(np.complex64)
    return {
        "traction": (("frequency_hz", "direction", "term", "col"), coefficients, {"units": "N/m or N/rad"}),
        "pattern": (("term", "footing_and_degrees"), terms, PLAIN),
    }


def stored_tractions(rigid: xr.Dataset, layout: Layout) -> Tractions:
    terms, coefficients = rigid["pattern"].to_numpy(), rigid["traction"].to_numpy()
    owned = [terms[:, 0] == index for index in range(len(layout.footings))]
    patterns = [
        patterns_with(footing.shape, tuple(map(tuple, terms[own, 1:].tolist())))
        for footing, own in zip(layout.footings, owned, strict=True)
    ]
    return Tractions(patterns, [coefficients[:, :, own] for own in owned])
